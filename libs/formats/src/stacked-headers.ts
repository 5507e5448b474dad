import type { Grid, Line, Progress } from './sources/source';
import { comparable, Misread, readDate, tidy } from './values';

const MAX_ROWS_OF_HEADER = 30;

/** The first cell of the row that gives each column's code, in the Bank of Japan's downloads. */
const SERIES_CODE = ['データコード', 'seriescode', 'datacode'];
const SERIES_NAME = ['系列名称', 'nameoftimeseries'];

const labelOf = ({ cells }: Line): string => comparable(tidy(cells[0] ?? ''));

/** A date with a value beside it. The Bank of Japan puts the time of the download alone on a line above the header. */
function isDated({ cells: [first = '', ...others] }: Line): boolean {
  return others.some((cell) => tidy(cell) !== '') && !(readDate(tidy(first)) instanceof Misread);
}

/** yfinance gives a row of fields and a row of tickers. With several tickers, each one's close goes by its ticker. */
function fieldsByTicker(fields: readonly string[], tickers: readonly string[]): readonly string[] {
  if (new Set(tickers).size === 1) return fields;
  const close = fields.includes('Adj Close') ? 'Adj Close' : 'Close';
  return tickers.map((ticker, place) =>
    fields[place] === close ? ticker : `${ticker} ${fields[place] ?? ''}`,
  );
}

/** The one row that says what several do, or `undefined` if these are ordinary title and header rows. */
function headerOf(top: readonly Line[]): Line | undefined {
  const beside = (...labels: string[]): string[] | undefined =>
    top
      .find((line) => labels.includes(labelOf(line)))
      ?.cells.slice(1)
      .map(tidy);
  const [fields, tickers] = [beside('price', 'attributes'), beside('ticker', 'symbols')?.filter(Boolean)];
  const last = top.at(-1);
  if (!last) return undefined;
  const { number } = last;
  if (fields && tickers) {
    const subject = new Set(tickers).size === 1 ? tickers[0] : undefined;
    return { number, cells: ['date', ...fieldsByTicker(fields, tickers)], subject };
  }
  // pandas leaves its index unheaded.
  const isIndexed = labelOf(last) === '' && !last.cells.some((cell) => /^date$/i.test(tidy(cell)));
  const headings = beside(...SERIES_CODE) ?? beside(...SERIES_NAME) ?? (isIndexed && last.cells.slice(1));
  return headings && headings.some(Boolean) ? { number, cells: ['date', ...headings] } : undefined;
}

function* linesUnderOneHeader(lines: Iterable<Line | Progress>): Generator<Line | Progress> {
  let top: Line[] | undefined = [];
  for (const line of lines) {
    if (typeof line === 'number' || !top) {
      yield line;
    } else if (isDated(line) || top.length > MAX_ROWS_OF_HEADER || line.names) {
      const header = isDated(line) && !line.names ? headerOf(top) : undefined;
      yield* header ? [header] : top;
      yield line;
      top = undefined;
    } else if (line.cells.some((cell) => tidy(cell) !== '')) {
      top.push(line);
    }
  }
  yield* top ?? [];
}

/** For a table of dated rows whose header is several rows deep, or gives the dates no heading. */
export function underOneHeader(grid: Grid): Grid {
  return { ...grid, lines: (limit) => linesUnderOneHeader(grid.lines(limit)) };
}
