import {
  isOption,
  MAX_PRICES_PER_COMMAND,
  PRODUCTS,
  refuseUnlessValidPrice,
  Series,
  SeriesPrice,
  UnderlyingPrice,
} from '@seisan/clearing';
import { type JpxPrice, readJpxPrices, Unreadable } from '@seisan/formats';
import {
  addBusinessDays,
  addDays,
  big,
  type Decimal,
  chunksOf,
  entryOf,
  is,
  type IsoDate,
  Optional,
  OWN_RULE,
  reject,
} from '@seisan/kernel';
import { type LedgerAccess, openBusinessDay } from '../ledger';
import { FileOptions } from '../options';
import { checkedRow } from '../checked-row';
import { followAdjustments, type Priced } from './adjustments';
import { forwardsIn } from './forwards';
import { ListedSeries } from './listed-series';
import { Catalogue } from './products';

export class JpxOptions extends FileOptions {
  @Optional(is.date, 'The open business day, if the file seems to be for another.')
  date?: IsoDate;

  @Optional(is.flag, 'First list the series of the products in the catalogue.')
  list?: boolean;

  @Optional(is.text(4096), 'Read only these products, such as 225,JBL,7203.')
  products?: string;

  @Optional(
    is.matching(
      /^\w{4}=\d{1,6}(,\w{4}=\d{1,6}){0,99}$/,
      'codes with a number of shares, such as "6758=104"',
      '6758=104',
    ),
    'The shares in a lot of options that JPX has adjusted for something other than a split, as 6758=104.',
  )
  sharesPerLot?: string;
}

const UNDERLYINGS_PER_COMMAND = 500;

const [SERIES, PRICE, CLOSE] = [is.objectOf(Series), is.objectOf(SeriesPrice), is.objectOf(UnderlyingPrice)];

/** The file states no date, but a Nikkei row's days to maturity are counted from it. */
export function dateImpliedBy(rows: readonly JpxPrice[]): IsoDate | undefined {
  const row = rows.find(({ product, daysToMaturity }) => product === '225' && daysToMaturity !== undefined);
  if (row?.lastTradingDay === undefined || !is.integer(0, 10_000).accepts(row.daysToMaturity))
    return undefined;
  return addDays(addBusinessDays(row.lastTradingDay, 1), -row.daysToMaturity);
}

/** Returns a warning if `--date` overrules what the file implies. */
function checkDate(rows: readonly JpxPrice[], given: IsoDate | undefined, businessDate: IsoDate): string[] {
  if (given !== undefined && given !== businessDate) {
    const detail = `Prices are recorded for the open business day, which is ${businessDate}, not ${given}.`;
    throw reject('not-the-open-day', OWN_RULE, detail, { date: given, businessDate });
  }
  const implied = dateImpliedBy(rows) ?? businessDate;
  if (implied === businessDate) return [];
  const mismatch = `By its days to maturity this file is for ${implied}, and the open day is ${businessDate}.`;
  if (given === undefined) throw new Unreadable(`${mismatch} To use it anyway, give --date ${businessDate}.`);
  return [`Warning: ${mismatch}`];
}

/** For an option on a future the file's underlying price is that month's, and so no close of anything. */
function isOnAFuture({ kind }: Series): boolean {
  return PRODUCTS[kind].settlesIn === 'futures' || PRODUCTS[kind].commodity === true;
}

function pricesOf(priced: readonly Priced[], rows: readonly JpxPrice[]): SeriesPrice[] {
  const forwardOf = forwardsIn(rows);
  return priced.map(({ row, series }) => {
    const { line, price = '', volatility, rate } = row;
    const { instrument } = series;
    if (refuseUnlessValidPrice(series, big(price))) {
      throw new Unreadable(`Line ${line}: ${instrument} cannot be priced at ${price}.`);
    }
    const forward = (): Decimal | undefined => (isOnAFuture(series) ? row.underlyingPrice : forwardOf(row));
    const model = isOption(series) ? { volatility, rate, forward: forward() } : {};
    return checkedRow(PRICE, line, { instrument, price, ...model });
  });
}

function closesOf(priced: readonly Priced[]): UnderlyingPrice[] {
  const closes = new Map<string, UnderlyingPrice>();
  for (const { row, series } of priced) {
    const { underlying } = series;
    if (row.underlyingPrice === undefined || isOnAFuture(series) || closes.has(underlying)) continue;
    closes.set(underlying, checkedRow(CLOSE, row.line, { underlying, price: row.underlyingPrice }));
  }
  return [...closes.values()];
}

async function list(ledger: LedgerAccess, series: readonly Priced[]): Promise<void> {
  // An option on a future needs that future listed first.
  const unlisted = series.toSorted((a, b) => Number(isOption(a.series)) - Number(isOption(b.series)));
  const results = await ledger.sendAll(
    unlisted.map((each) => ({ command: 'list-instrument', body: each.series })),
  );
  const index = results.findIndex(({ ok }) => !ok);
  if (index < 0) return;
  const listed = results.filter(({ ok }) => ok).length;
  const problem = `Line ${unlisted[index]?.row.line ?? 0}: ${results[index]?.detail ?? ''}`;
  const detail = `${problem} ${listed} other series were listed, and no price was recorded.`;
  throw reject('import-stopped', OWN_RULE, detail, { listed });
}

interface Additions {
  readonly unlisted: Priced[];
  /** The products, by why they cannot be listed. */
  readonly passedOver: Map<string, Set<string>>;
}

function additionsIn(
  rows: readonly JpxPrice[],
  catalogue: Catalogue,
  listed: ListedSeries,
  date: IsoDate,
): Additions {
  const additions: Additions = { unlisted: [], passedOver: new Map() };
  for (const row of rows.filter(({ lastTradingDay = date }) => lastTradingDay >= date)) {
    const instrument = listed.idFor(row);
    const terms =
      instrument === undefined
        ? 'Series with the id of another, and no issue code'
        : catalogue.seriesIn(row, listed.lotOf(row));
    if (typeof terms === 'string') {
      entryOf(additions.passedOver, terms, () => new Set()).add(row.product);
      continue;
    }
    const series =
      instrument === row.instrument
        ? terms
        : { ...terms, instrument: instrument ?? '', issueName: row.instrument };
    // The bands are the catalogue's, which the ledger has checked, and are most of the work of a check.
    checkedRow(SERIES, row.line, { ...series, tickBands: undefined });
    additions.unlisted.push({ row, series });
  }
  return additions;
}

async function record(
  ledger: LedgerAccess,
  date: IsoDate,
  prices: SeriesPrice[],
  closes: UnderlyingPrice[],
): Promise<void> {
  for (const underlyings of chunksOf(closes, UNDERLYINGS_PER_COMMAND))
    await ledger.send('record-prices', { date, underlyings });
  for (const chunk of chunksOf(prices, MAX_PRICES_PER_COMMAND))
    await ledger.send('record-prices', { date, prices: chunk });
}

/** No daily file has a final price, so the report says which are due before the close has to. */
function finalPricesDue(series: readonly Series[], date: IsoDate): string[] {
  const ended = series.filter(
    ({ kind, lastTradingDay, cascades }) =>
      lastTradingDay < date && PRODUCTS[kind].settlesIn === 'cash' && !cascades,
  );
  const underlyings = [...new Set(ended.map(({ underlying }) => underlying))].sort();
  return underlyings.length > 0
    ? [`Series on ${underlyings.join(', ')} settle today. Any that are held need \`import final-prices\`.`]
    : [];
}

/** Returns its report, a line at a time. */
export async function importJpxPrices(
  ledger: LedgerAccess,
  bytes: Buffer,
  options: JpxOptions,
): Promise<string[]> {
  const rows = readJpxPrices(bytes);
  if (rows.length === 0) throw new Unreadable('The file has a header and no rows.');
  const date = await openBusinessDay(ledger);
  const warnings = checkDate(rows, options.date, date);

  const all = await ledger.all<Series>('instruments', { status: 'listed' });
  const listed = new ListedSeries(all, rows, date);
  const products = options.products?.toUpperCase().split(/\s*,\s*/);
  const [found, others]: [Priced[], JpxPrice[]] = [[], []];
  for (const row of rows.filter(
    ({ product, price }) => price !== undefined && (products?.includes(product) ?? true),
  )) {
    const series = listed.seriesIn(row);
    if (series) found.push({ row, series });
    else others.push(row);
  }
  const catalogue = options.list ? await Catalogue.read(ledger, rows) : undefined;
  const { unlisted = [], passedOver = [] } = catalogue ? additionsIn(others, catalogue, listed, date) : {};
  // Every row is checked before the ledger is changed.
  const [checked, closes] = [pricesOf([...found, ...unlisted], rows), closesOf([...found, ...unlisted])];

  // A file for another day says nothing of today's splits.
  const mayAdjust = options.list === true && warnings.length === 0;
  const { unpriced, remarks } = await followAdjustments(ledger, found, { ...options, mayAdjust, date });
  const withheld = new Set(unpriced.flatMap(({ series }) => [series.instrument, series.underlying]));
  const prices = checked.filter(({ instrument }) => !withheld.has(instrument));
  if (!options.dryRun) {
    await list(ledger, unlisted);
    await record(
      ledger,
      date,
      prices,
      closes.filter(({ underlying }) => !withheld.has(underlying)),
    );
  }

  const blank = rows.filter(({ price }) => price === undefined).length;
  const hidden = rows.filter(({ isHidden }) => isHidden).length;
  const left = rows.length - prices.length - unpriced.length;
  const absent = all.filter(({ lastTradingDay }) => lastTradingDay >= date).length - found.length;
  return [
    ...warnings,
    `Read ${rows.length} rows for ${date}: listed ${unlisted.length} series and priced ${prices.length}.`,
    `Passed over ${left} rows: ${left - blank} for series that are not listed${products ? ' or not asked for' : ''}, ${blank} with no price.`,
    ...[...passedOver].map(([why, codes]) => `${why}: ${[...codes].sort().join(', ')}.`),
    ...remarks,
    ...(hidden > 0 ? [`${hidden} rows are hidden in the workbook, and were read like the others.`] : []),
    ...(absent > 0 ? [`${absent} listed series have no price in this file.`] : []),
    ...finalPricesDue(all, date),
  ];
}
