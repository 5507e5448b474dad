import Table from 'cli-table3';

const MAX_CELL = 48;

/** Wider than this are lists, sentences and times. */
const LONG_COLUMN = 24;
const NUMBER = /^-?\d+(\.\d+)?$/;
const DOUBLE_WIDTH = /[\u2e80-\u9fff\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6]/g;
const STYLE = { head: [], border: [], compact: true };

/** Somebody's text must not reach the terminal as a command, break its line, or turn the figures beside it round. */
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

function cellOf(value: unknown, longest: number): string {
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return '';
  const text = (typeof value === 'string' ? value : JSON.stringify(value)).replace(CONTROLS, ' ');
  if (text.length <= longest) return text;
  // Half of a pair that spells one character, such as 𠮷, would print as rubbish.
  return `${text.slice(0, longest - 1).replace(/\p{Cs}$/u, '')}…`;
}

interface Column {
  readonly name: string;
  readonly cells: readonly string[];
}

function filledColumns(names: readonly string[], items: readonly object[], longest: number): Column[] {
  return names
    .map((name) => ({
      name,
      cells: items.map((item) => cellOf((item as Record<string, unknown>)[name], longest)),
    }))
    .filter(({ cells }) => cells.some(Boolean));
}

/** With its padding and its rule. */
function widthOf({ name, cells }: Column): number {
  const widthOfText = (text: string): number => text.length + (text.match(DOUBLE_WIDTH)?.length ?? 0);
  return 3 + cells.reduce((widest, cell) => Math.max(widest, widthOfText(cell)), name.length);
}

/** What a row is for: its money, its state, and the id by which a command names it. */
const ALWAYS_SHOWN = ['id', 'tokenId', 'amount', 'balance', 'total', 'status'];

const saysOneThing = ({ cells }: Column): boolean => cells.length > 1 && new Set(cells).size === 1;

/** Long columns go first, then those that are the same in every row, and then the others from the right. */
function tooWideFor(width: number, columns: readonly Column[]): Column[] {
  let excess = columns.reduce((sum, column) => sum + widthOf(column), 1) - width;
  const leftOut = new Set<Column>();
  const spare = columns.filter(({ name }, place) => place > 0 && !ALWAYS_SHOWN.includes(name)).reverse();
  const long = spare.filter((each) => widthOf(each) > LONG_COLUMN);
  for (const column of new Set([...long, ...spare.filter(saysOneThing), ...spare])) {
    if (excess <= 0) break;
    leftOut.add(column);
    excess -= widthOf(column);
  }
  return columns.filter((column) => leftOut.has(column));
}

/**
 * Numbers are set to the right. A column is left out if it is empty throughout. To fit a width, long cells are cut
 * and more columns are left out.
 */
export function tableOf(names: readonly string[], items: readonly object[], width = Infinity): string {
  if (items.length === 0) return 'There is nothing in this list.';
  const filled = filledColumns(names, items, width === Infinity ? Infinity : MAX_CELL);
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
  for (const { name, cells } of filledColumns(names, [item], Infinity)) table.push([name, ...cells]);
  return table.toString();
}
