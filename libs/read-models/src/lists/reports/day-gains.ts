import {
  BOOKS,
  isOption,
  MarkCorrected,
  PositionMarked,
  PriceCorrected,
  Series,
  SeriesAdjusted,
} from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { big, type Decimal, decimal, entryOf, isEvent } from '@seisan/kernel';
import { streamOfType } from '../../subjects';
import { Tables } from '../../tables/tables';
import { positions } from '../house/books';
import { Close, Moment } from '../house/moment';
import { priceAt } from '../products/listed/line';
import { instruments } from '../products/listed/series';
import { arrivalsIn, isNovation } from '../trades/arrivals';

/** What each of an account's futures and options gained over one closed day. */

/** A closed day changes only when it is corrected, so the accounts last asked for are remembered. */
const ACCOUNTS_REMEMBERED = 500;
const remembered = new WeakMap<Tables, Map<string, ReadonlyMap<string, Decimal>>>();

type Part = readonly [instrument: string, yen: Big];

function* optionValuesAt(
  tables: Tables,
  close: Close,
  { knownAt }: ClosedDay,
  account: string,
  sign: 1 | -1,
): Generator<Part> {
  const prices = new Close(tables, knownAt, close.date);
  for (const { instrument, long, short } of close.all(positions, { account })) {
    const series = close.get(instruments, instrument);
    if (!series || !isOption(series)) continue;
    const lot = big(priceAt(prices, instrument) ?? 0).times(series.multiplier);
    yield [instrument, lot.times(sign * (long - short))];
  }
}

/** A future's mark, or an option's premium and exercise money. A night trade's premium comes as its day opens. */
function* moneyIn(tables: Tables, event: RecordedEvent, close: Close, account: string): Generator<Part> {
  const optionNamed = (instrument: unknown): Series | undefined => {
    const series = typeof instrument === 'string' ? close.get(instruments, instrument) : undefined;
    return series && isOption(series) ? series : undefined;
  };
  if (isEvent(event, PositionMarked)) {
    yield [event.data.instrument, big(event.data.variation)];
  } else if (isNovation(event)) {
    for (const side of arrivalsIn(tables, event)) {
      const option = side.account === account && side.tradeDate <= close.date && optionNamed(side.instrument);
      if (!option) continue;
      const lots = side.side === 'sell' ? side.quantity : -side.quantity;
      yield [side.instrument, big(side.price).times(option.multiplier).times(lots)];
    }
  } else {
    const option = optionNamed((event.data as { instrument?: unknown }).instrument);
    for (const [book, owner, , amount] of event.postings ?? []) {
      if (option && book === BOOKS.accrued && owner === account) yield [option.instrument, big(amount)];
    }
  }
}

function* partsOf(tables: Tables, day: ClosedDay, account: string): Generator<Part> {
  const { close, previous } = day;
  if (previous) yield* optionValuesAt(tables, previous, day, account, -1);
  yield* optionValuesAt(tables, close, day, account, 1);
  for (const { instrument, variation } of day.correctedMarks.get(account) ?? [])
    yield [instrument, big(variation)];
  const events = tables.streams.events(
    [[`account:${account}`]],
    (previous?.position ?? 0) + 1,
    close.position,
  );
  for (const event of events) yield* moneyIn(tables, event, close, account);
}

export interface ClosedDay {
  readonly close: Close;
  readonly previous?: Close;
  /** The position of the last correction or split since it closed, or else of the close. */
  readonly knownAt: number;
  /** By account: the changes that corrections have made to its variation. */
  readonly correctedMarks: Map<string, { instrument: string; variation: Decimal }[]>;
  /** By series that a split has adjusted since: its price in new shares, if it had one. */
  readonly adjustedPrices: Map<string, Decimal | undefined>;
}

export function lastClosedDay(tables: Tables, asOf: number): ClosedDay | undefined {
  const [close, previous] = new Moment(tables, asOf).closes().reverse();
  if (!close) return undefined;
  const correctedMarks: ClosedDay['correctedMarks'] = new Map();
  const adjustedPrices: ClosedDay['adjustedPrices'] = new Map();
  const streams = [PriceCorrected, MarkCorrected, SeriesAdjusted].map(({ type }) => streamOfType(type));
  let knownAt = close.position;
  for (const event of tables.streams.events([streams], close.position + 1, asOf)) {
    knownAt = event.position;
    if (isEvent(event, SeriesAdjusted)) adjustedPrices.set(event.data.instrument, event.data.quote?.price);
    else if (isEvent(event, MarkCorrected) && event.data.date === close.date)
      entryOf(correctedMarks, event.data.account, () => []).push(event.data);
  }
  return { close, previous, knownAt, correctedMarks, adjustedPrices };
}

/** The day's settlement price as it has been corrected, and in new shares if a split has since adjusted the series. */
export function standingPrice(
  tables: Tables,
  { close, knownAt, adjustedPrices }: ClosedDay,
  instrument: string,
): Decimal | undefined {
  return adjustedPrices.has(instrument)
    ? adjustedPrices.get(instrument)
    : priceAt(new Close(tables, knownAt, close.date), instrument);
}

/** Yen, by series. A series that was sold out or expired that day is among them. */
export function gainsOf(tables: Tables, day: ClosedDay, account: string): ReadonlyMap<string, Decimal> {
  const kept = remembered.get(tables) ?? new Map<string, ReadonlyMap<string, Decimal>>();
  remembered.set(tables, kept);
  const key = `${day.knownAt} ${account}`;
  const earlier = kept.get(key);
  if (earlier) return earlier;

  const gains = new Map<string, Decimal>();
  for (const [instrument, yen] of partsOf(tables, day, account))
    gains.set(instrument, decimal(yen.plus(gains.get(instrument) ?? 0)));
  const [oldest] = kept.keys();
  if (oldest !== undefined && kept.size >= ACCOUNTS_REMEMBERED) kept.delete(oldest);
  kept.set(key, gains);
  return gains;
}
