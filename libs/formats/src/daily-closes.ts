import { compareText, type Decimal, type IsoDate } from '@seisan/kernel';
import type { Column } from './layout';
import type { Row } from './row';
import { refuseUnlessScaled, scaled } from './scales';
import { underOneHeader } from './stacked-headers';
import { hasColumns, headingsBeside, readTable } from './table';

export interface DailyClose {
  readonly line: number;
  readonly date: IsoDate;
  readonly price: Decimal;
  /** The close as it was quoted that day, where `price` is adjusted for splits since. */
  readonly unadjusted?: Decimal;
}

export interface DailyCloses {
  /** Oldest first, one a date. */
  readonly closes: DailyClose[];
  /** The dates of rows that have no value, as publishers mark a day without trading. */
  readonly blanks: IsoDate[];
  /** The dates of rows that say again what an earlier row says. */
  readonly repeats: IsoDate[];
  /** The dates of rows that a workbook hides. They are read like the others. */
  readonly hidden: IsoDate[];
  /** The heading of the adjusted closes, if those were read. */
  readonly adjustedIn?: string;
  /** The ticker that the header gives, if it gives one. */
  readonly ticker?: string;
}

const DATE: Column = {
  names: [
    ...['date', 'timestamp', 'datetime', 'observation date', '日付', '基準日', '年月日', 'データ日付'],
    ...['date of data', 'trade date', 'trading date', 'trading day', 'business date', 'price date'],
    ...['value date', 'effective date', 'as of date', 'as of', 'dates', 'time period', 'day', 'time'],
    ...['取引日', '取引日付', '取引年月日', '営業日', '約定日', '基準年月日', '日時', '時点'],
  ],
};
const CLOSES = ['close', 'closing price', 'close price', 'close/last', '終値', 'value', 'price', '価格'];
const ADJUSTED = [
  ...['AdjustmentClose', 'adj close', 'adjusted close', 'AdjC'],
  ...['調整後終値', '終値調整値', '調整済終値', '修正後終値'],
];

/** The Bank of Japan writes ND for no data. */
function priceIn(row: Row<string>, key: string, unit: number): Decimal | undefined {
  return row.cell(key) === 'ND' ? undefined : row.read(key, (text) => scaled(text, unit, row.looksEuropean));
}

function closesIn(rows: readonly Row<string>[], key: string, unit = 1): DailyCloses {
  const byDate = new Map<IsoDate, DailyClose>();
  const [blanks, repeats, hidden]: [IsoDate[], IsoDate[], IsoDate[]] = [[], [], []];
  for (const row of rows) {
    const date = row.date('date') ?? row.refuse('date', 'not a date');
    const price = priceIn(row, key, unit);
    const earlier = byDate.get(date);
    if (row.isHidden) hidden.push(date);
    if (price === undefined) blanks.push(date);
    else if (!earlier) byDate.set(date, { line: row.line, date, price });
    else if (earlier.price === price) repeats.push(date);
    else row.refuse(key, `not the close that line ${earlier.line} gives for ${date}`);
  }
  const closes = [...byDate.values()].sort((a, b) => compareText(a.date, b.date));
  return { closes, blanks, repeats, hidden, ticker: rows[0]?.layout.subject };
}

function rowsOf(bytes: Buffer, columns: Record<string, Column>, unit: number | undefined): Row<string>[] {
  const measures = Object.fromEntries(Object.keys(columns).map((key) => [key, 'unit'] as const));
  return readTable<string>(
    bytes,
    { date: DATE, ...columns },
    {
      reshape: underOneHeader,
      onUnit: (layout, stated) => refuseUnlessScaled(layout, stated, measures, { unit }),
    },
  );
}

/** `column` names the one to read. Otherwise it is the close, adjusted for splits where the file has that too. */
export function readDailyCloses(bytes: Buffer, column?: string, unit?: number): DailyCloses {
  if (column !== undefined)
    return closesIn(rowsOf(bytes, { close: { names: [column] } }, unit), 'close', unit);

  const columns = {
    close: { names: [...CLOSES, ...ADJUSTED] },
    adjusted: { names: ADJUSTED, optional: true },
  };
  const rows = rowsOf(bytes, columns, unit);
  const quoted = closesIn(rows, 'close', unit);
  const first = rows.find((row) => row.text('adjusted') !== undefined);
  if (!first) return quoted;
  const adjusted = closesIn(rows, 'adjusted', unit);
  const asQuoted = new Map(quoted.closes.map(({ date, price }) => [date, price]));
  return {
    ...adjusted,
    closes: adjusted.closes.map((close) => ({ ...close, unadjusted: asQuoted.get(close.date) })),
    adjustedIn: first.heading('adjusted'),
  };
}

/** Several series that stand side by side, in the order of the headings given. */
export function readDailySeries(bytes: Buffer, headings: readonly string[], unit?: number): DailyCloses[] {
  const rows = rowsOf(bytes, Object.fromEntries(headings.map((name, key) => [key, { names: [name] }])), unit);
  return headings.map((_, key) => closesIn(rows, String(key), unit));
}

/** The headings beside the date, or `undefined` if one of them is a close's and so the file holds one series. */
export function seriesHeadings(bytes: Buffer): string[] | undefined {
  return hasColumns(bytes, { date: DATE, close: { names: [...CLOSES, ...ADJUSTED] } }, underOneHeader)
    ? undefined
    : headingsBeside(bytes, { date: DATE }, underOneHeader);
}
