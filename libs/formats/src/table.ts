import { type Column, findLayout, type Layout, layoutOf, NoHeader, type Reshape } from './layout';
import { BadRow, Row } from './row';
import { type Line, type Progress, resultOf, type Source, sourceOf } from './sources/source';
import { isRowOfUnits, type StatedUnit, unitOnLine } from './units';
import { Unreadable } from './unreadable';
import { tidy } from './values';

/** For a file that is read whole. */
export const MAX_FILE_BYTES = 64 * 1024 * 1024;

export const NOTE = /^[#※]/;

const areAlike = (some: readonly string[], others: readonly string[]): boolean =>
  some.length === others.length && some.every((cell, place) => cell === others[place]);

/** A remark, rather than a row whose first value happens to begin with a mark. */
export function isRemark(cells: readonly string[]): boolean {
  return NOTE.test(cells[0] ?? '') && (/^(※|#+\s)/.test(cells[0] ?? '') || !cells.slice(1).some(Boolean));
}

export interface TableOptions {
  readonly reshape?: Reshape;
  /** Told of each place that states a unit, before any row after it. It throws if it cannot allow for it. */
  readonly onUnit?: (layout: Layout<string>, unit: StatedUnit) => void;
}

function cellsOf<Key extends string>(
  { cells, shown }: Line,
  { places }: Layout<Key>,
  columns: Record<Key, Column>,
): readonly string[] {
  if (!shown) return cells;
  const labels = [...places].filter(([key]) => columns[key].isLabel).map(([, place]) => place);
  return cells.map((cell, place) => (labels.includes(place) ? (shown[place] ?? cell) : cell));
}

function rowUnder<Key extends string>(
  layout: Layout<Key>,
  line: Line,
  columns: Record<Key, Column>,
  { onUnit }: TableOptions,
): Row<Key> | undefined {
  if (line.number <= layout.headerLine) return undefined;
  const tidied = line.cells.map(tidy);
  if (areAlike(tidied, layout.header)) return undefined;
  const givesUnits = isRowOfUnits(tidied);
  const isNote = givesUnits || isRemark(tidied) || tidied.filter(Boolean).length === 1;
  const unit = isNote ? unitOnLine(line) : undefined;
  if (unit) onUnit?.(layout, unit);
  if (givesUnits) return undefined;
  // An unquoted 1,234 makes two cells, and would shift every value after it into the wrong column.
  const width = layout.header.findLastIndex((heading) => heading !== '') + 1;
  const overflows = layout.grid.delimiter !== undefined && tidied.slice(width).some(Boolean);
  const fault = overflows
    ? `has more values than the header's ${width}, perhaps from an unquoted comma`
    : undefined;
  return new Row(line.number, cellsOf(line, layout, columns), layout, fault, line.isHidden);
}

/**
 * The one reader of tables: delimited text, JSON Lines or xlsx, in any of our encodings and under any title rows.
 * It holds one piece of the file at a time.
 */
export function* streamTable<Key extends string>(
  source: Source,
  columns: Record<Key, Column>,
  options: TableOptions = {},
): Generator<Row<Key> | Progress> {
  let layout = yield* findLayout(source, columns, options.reshape);
  if (layout.unit) options.onUnit?.(layout, layout.unit);
  let names: readonly string[] = [];
  for (const line of layout.grid.lines()) {
    if (typeof line === 'number') {
      yield line;
    } else if (line.names) {
      if (!areAlike(line.names, names)) layout = layoutOf(layout.grid, line, columns);
      if (layout.unit) options.onUnit?.(layout, layout.unit);
      names = line.names;
      yield new Row(line.number, line.cells, layout, line.fault);
    } else {
      const row = rowUnder(layout, line, columns, options);
      if (row) yield row;
    }
  }
}

function whole(bytes: Buffer): Source {
  if (bytes.length > MAX_FILE_BYTES) throw new Unreadable(`A file can be at most ${MAX_FILE_BYTES} bytes.`);
  return sourceOf(bytes);
}

export function hasColumns(bytes: Buffer, columns: Record<string, Column>, reshape?: Reshape): boolean {
  try {
    resultOf(findLayout(whole(bytes), columns, reshape));
    return true;
  } catch (error) {
    if (error instanceof NoHeader) return false;
    throw error;
  }
}

export function unreadHeadings({ header, places }: Layout<string>): string[] {
  const taken = new Set(places.values());
  return header.filter((heading, place) => heading !== '' && !taken.has(place));
}

/** How a file's other columns are headed. */
export function headingsBeside(bytes: Buffer, columns: Record<string, Column>, reshape?: Reshape): string[] {
  return unreadHeadings(resultOf(findLayout(whole(bytes), columns, reshape)));
}

/** A sentence where a value should be, and no figure or date beside it. */
function isNotice({ cells }: Row<string>): boolean {
  const text = cells.join('');
  const isSentence = text.length >= 10 && /[\s。:]|\p{sc=Hiragana}/u.test(text);
  return isSentence && !cells.some((cell) => /^[-+▲△¥]?[\d.]|^[SHR]\d|^(昭和|平成|令和)/.test(cell));
}

/** A publisher's file, without its notes or the notice that it ends with. It stands or falls whole. */
export function readTable<Key extends string>(
  bytes: Buffer,
  columns: Record<Key, Column>,
  options?: TableOptions,
): Row<Key>[] {
  const rows: Row<Key>[] = [];
  for (const row of streamTable(whole(bytes), columns, options)) {
    if (typeof row !== 'number' && !NOTE.test(row.cells[0] ?? '')) rows.push(row);
  }
  rows.length = rows.findLastIndex((row) => !isNotice(row)) + 1;
  const faulty = rows.find(({ fault }) => fault !== undefined);
  if (faulty) throw new BadRow(faulty.line, undefined, faulty.fault ?? '');
  return rows;
}
