import Table from 'cli-table3';

const MAX_CELL = 48;
const NUMBER = /^-?\d+(\.\d+)?$/;

function cellOf(value: unknown): string {
  if (value === undefined) return '';
  // A control character in somebody's text must not reach the terminal as a command.
  const text = (typeof value === 'string' ? value : JSON.stringify(value)).replace(/\p{Cc}/gu, ' ');
  return text.length > MAX_CELL ? `${text.slice(0, MAX_CELL - 1)}…` : text;
}

/** Numbers are set to the right, and a column that is empty throughout is left out. */
export function tableOf(columns: readonly string[], items: readonly object[]): string {
  if (items.length === 0) return 'There is nothing in this list.';
  const filled = columns
    .map((name) => ({ name, cells: items.map((item) => cellOf((item as Record<string, unknown>)[name])) }))
    .filter(({ cells }) => cells.some(Boolean));
  const table = new Table({
    head: filled.map(({ name }) => name),
    colAligns: filled.map(({ cells }) =>
      cells.every((cell) => cell === '' || NUMBER.test(cell)) ? 'right' : 'left',
    ),
    style: { head: [], border: [], compact: true },
  });
  table.push(...items.map((_item, row) => filled.map(({ cells }) => cells[row])));
  return table.toString();
}
