import Table from 'cli-table3';

const MAX_CELL = 48;

/** Wider than this are lists, sentences and times. */
const LONG_COLUMN = 24;
const NUMBER = /^-?\d+(\.\d+)?$/;
const DOUBLE_WIDTH = /[\u3000-\u9fff\uf900-\ufaff\uff01-\uff60]/g;
const STYLE = { head: [], border: [], compact: true };

function cellOf(value: unknown): string {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return '';
  // A control character in somebody's text must not reach the terminal as a command.
  const text = (typeof value === 'string' ? value : JSON.stringify(value)).replace(/\p{Cc}/gu, ' ');
  return text.length > MAX_CELL ? `${text.slice(0, MAX_CELL - 1)}…` : text;
}

interface Column {
  readonly name: string;
  readonly cells: readonly string[];
}

function filledColumns(names: readonly string[], items: readonly object[]): Column[] {
  return names
    .map((name) => ({ name, cells: items.map((item) => cellOf((item as Record<string, unknown>)[name])) }))
    .filter(({ cells }) => cells.some(Boolean));
}

/** With its padding and its rule. */
function widthOf({ name, cells }: Column): number {
  const widthOfText = (text: string): number => text.length + (text.match(DOUBLE_WIDTH)?.length ?? 0);
  return 3 + cells.reduce((widest, cell) => Math.max(widest, widthOfText(cell)), name.length);
}

/** Long columns go first, and then the others from the right. The first column and the status always stay. */
function tooWideFor(width: number, columns: readonly Column[]): Column[] {
  let excess = columns.reduce((sum, column) => sum + widthOf(column), 1) - width;
  const leftOut = new Set<Column>();
  const spare = columns.filter(({ name }, place) => place > 0 && name !== 'status').reverse();
  for (const column of new Set([...spare.filter((each) => widthOf(each) > LONG_COLUMN), ...spare])) {
    if (excess <= 0) break;
    leftOut.add(column);
    excess -= widthOf(column);
  }
  return columns.filter((column) => leftOut.has(column));
}

/** Numbers are set to the right. A column is left out if it is empty throughout, or if the rows would otherwise wrap. */
export function tableOf(names: readonly string[], items: readonly object[], width = Infinity): string {
  if (items.length === 0) return 'There is nothing in this list.';
  const filled = filledColumns(names, items);
  const leftOut = tooWideFor(width, filled);
  const shown = filled.filter((column) => !leftOut.includes(column));
  const table = new Table({
    head: shown.map(({ name }) => name),
    colAligns: shown.map(({ cells }) =>
      cells.every((cell) => cell === '' || NUMBER.test(cell)) ? 'right' : 'left',
    ),
    style: STYLE,
  });
  items.forEach((_item, row) => table.push(shown.map(({ cells }) => cells[row])));
  if (leftOut.length === 0) return table.toString();
  const missing = leftOut.map(({ name }) => name).join(', ');
  return `${table.toString()}\nThere is no room for ${missing}. Choose with --fields, or give --json.`;
}

/** One item, with a line for each field. */
export function cardOf(names: readonly string[], item: object): string {
  const table = new Table({ style: STYLE });
  for (const { name, cells } of filledColumns(names, [item])) table.push([name, ...cells]);
  return table.toString();
}
