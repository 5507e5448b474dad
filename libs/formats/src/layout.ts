import type { Grid, Line, Progress, Source } from './sources/source';
import { textGrids } from './sources/text';
import { workbookGrids } from './sources/workbook';
import { type StatedUnit, unitIn, unitOnLine, withoutUnit } from './units';
import { Unreadable } from './unreadable';
import { comparable, tidy } from './values';

const MAX_ROWS_ABOVE_HEADER = 30;
const MAX_NAMES_SUGGESTED = 8;

export interface Column {
  /** What it may be headed, best first. Case, width, spaces and punctuation do not matter. */
  readonly names: readonly string[];
  readonly optional?: boolean;
  /** It holds codes or names, which are read as a workbook shows them. */
  readonly isLabel?: boolean;
}

export interface Layout<Key extends string> {
  readonly grid: Grid;
  /** 0 where each row names its own cells. */
  readonly headerLine: number;
  readonly header: readonly string[];
  readonly places: ReadonlyMap<Key, number>;
  /** One that the sheet's name, a row above the header, or a heading that is read states. */
  readonly unit?: StatedUnit;
  readonly subject?: string;
}

/** Rewrites a grid's lines before its header is looked for. */
export type Reshape = (grid: Grid) => Grid;

export class NoHeader extends Unreadable {}

export function layoutOf<Key extends string>(
  grid: Grid,
  line: Line,
  columns: Record<Key, Column>,
): Layout<Key> {
  const header = (line.names ?? line.cells).map(tidy);
  const headings = header.map((heading) => comparable(withoutUnit(heading)));
  const places = new Map<Key, number>();
  for (const [key, { names }] of Object.entries<Column>(columns)) {
    const name = names
      .map((each) => comparable(withoutUnit(tidy(each))))
      .find((each) => headings.includes(each));
    if (name !== undefined) places.set(key as Key, headings.indexOf(name));
  }
  const read = [...places.values()].map((place) => header[place] ?? '');
  const unit = unitOnLine({ number: line.number, cells: read });
  const layout = {
    grid,
    headerLine: line.names ? 0 : line.number,
    header,
    places,
    unit,
    subject: line.subject,
  };
  const repeated = [...places.values()].find(
    (place) => headings.lastIndexOf(headings[place] ?? '') !== place,
  );
  if (repeated !== undefined && missingFrom(layout, columns).length === 0) {
    throw new Unreadable(`Line ${line.number}: two columns are headed "${header[repeated] ?? ''}".`);
  }
  return layout;
}

function missingFrom<Key extends string>(
  layout: Layout<Key> | undefined,
  columns: Record<Key, Column>,
): Column[] {
  return Object.entries<Column>(columns)
    .filter(([key, { optional }]) => !optional && !layout?.places.has(key as Key))
    .map(([, column]) => column);
}

function* gridsOf(source: Source): Generator<Progress, Grid[]> {
  const mark = source.read(0, 4).toString('hex');
  if (mark === 'd0cf11e0') {
    throw new Unreadable('This is an xls workbook, or one with a password. Save it as plain xlsx or as CSV.');
  }
  const grids = mark === '504b0304' ? workbookGrids(source) : textGrids(source);
  for (;;) {
    const step = grids.next();
    if (step.done) return step.value;
    yield 0;
  }
}

/** A grid's first lines, and the error that cut them short, if one did. */
function* topOf(grid: Grid): Generator<Progress, [Line[], Unreadable?]> {
  const top: Line[] = [];
  try {
    for (const line of grid.lines(MAX_ROWS_ABOVE_HEADER + 1)) {
      if (typeof line === 'number') yield 0;
      else if (top.push(line) > MAX_ROWS_ABOVE_HEADER) break;
    }
    return [top];
  } catch (error) {
    if (error instanceof Unreadable) return [top, error];
    throw error;
  }
}

function withUnitAbove<Key extends string>(layout: Layout<Key>, top: readonly Line[]): Layout<Key> {
  const above = top.filter(({ number }) => number < layout.headerLine).map(unitOnLine);
  const inName = unitIn("The sheet's name", [layout.grid.sheet ?? '']);
  // A title may stand in the header's own row, as a cell that heads nothing.
  const beside = layout.header.filter((heading) => /^[([]?(単位|unit)/i.test(heading));
  const inHeader = unitOnLine({ number: layout.headerLine, cells: beside });
  return { ...layout, unit: layout.unit ?? above.find(Boolean) ?? inHeader ?? inName };
}

/** The header is the first row that has every column needed, on whichever sheet or under whichever delimiter. */
export function* findLayout<Key extends string>(
  source: Source,
  columns: Record<Key, Column>,
  reshape: Reshape = (grid) => grid,
): Generator<Progress, Layout<Key>> {
  let found: Layout<Key> | undefined;
  let nearest: Layout<Key> | undefined;
  let failure: Unreadable | undefined;
  for (const grid of (yield* gridsOf(source)).map(reshape)) {
    const [top, error] = yield* topOf(grid);
    failure ??= error;
    for (const line of top) {
      const layout = layoutOf(grid, line, columns);
      if (layout.places.size > (nearest?.places.size ?? 0)) nearest = layout;
      if (missingFrom(layout, columns).length > 0) continue;
      if (grid.sheet === undefined) return withUnitAbove(layout, top);
      if (found) {
        throw new Unreadable(
          `Sheets "${found.grid.sheet ?? ''}" and "${grid.sheet}" both fit. Hide or remove one.`,
        );
      }
      found = withUnitAbove(layout, top);
      break;
    }
  }
  if (found) return found;
  if (failure) throw failure;
  const wanted = missingFrom(nearest, columns).map(({ names }) =>
    names
      .slice(0, MAX_NAMES_SUGGESTED)
      .map((name) => `"${name}"`)
      .join(' or '),
  );
  throw new NoHeader(`No header row was found. It needs a column for ${wanted.join(', and for ')}.`);
}
