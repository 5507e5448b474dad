import {
  type Block,
  BUSINESS_DAYS_KEPT,
  CashTradeNovated,
  GiveUpTaken,
  type Side,
  type Trade,
  TradeAllocated,
  TradeMoved,
  TradeNovated,
  TradesAveraged,
  tradesInBlock,
  TradesNovated,
} from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { addDays, type Decimal, isEvent, type IsoDate } from '@seisan/kernel';
import { streamOfType } from '../../subjects';
import { Tables } from '../../tables/tables';
import { closedDays } from '../house/ledger';
import type { HeldBy } from './changes';

/**
 * A trade that nobody touches costs the read models no row. Its sides are read from the event that novated it,
 * which the streams of its accounts and the index of trade ids both lead to.
 */

/** One side of a trade, as it came to an account. */
export interface Arrival extends HeldBy {
  readonly instrument: string;
  readonly quantity: number;
  readonly price: Decimal;
  readonly offBook?: boolean;
  readonly settlementDate?: IsoDate;
  readonly amount?: Decimal;
}

const NOVATIONS = [TradeNovated, CashTradeNovated, TradesNovated].map(({ type }) => type);
const PASSINGS = [GiveUpTaken, TradeMoved, TradeAllocated, TradesAveraged].map(({ type }) => type);

export const isNovation = ({ type }: RecordedEvent): boolean => NOVATIONS.includes(type);

type Terms = Omit<Arrival, 'side' | 'account'>;

function arrival(terms: Terms, side: Side, account: string): Arrival {
  const { tradeId, market, tradeDate, instrument, quantity, price, offBook, settlementDate, amount } = terms;
  return {
    tradeId,
    market,
    tradeDate,
    account,
    side,
    instrument,
    quantity,
    price,
    offBook,
    settlementDate,
    amount,
  };
}

const bothSidesOf = (trade: Trade): Arrival[] => [
  arrival(trade, 'buy', trade.buyer),
  arrival(trade, 'sell', trade.seller),
];

/** `mayBeWanted` spares the work on a block's other rows. The caller still tests each side. */
export function arrivalsIn(
  { streams }: Tables,
  event: RecordedEvent,
  mayBeWanted: (row: Block['trades'][number]) => boolean = () => true,
): Arrival[] {
  if (isEvent(event, TradeNovated) || isEvent(event, CashTradeNovated)) return bothSidesOf(event.data);
  if (isEvent(event, TradesNovated)) {
    const { terms, trades } = event.data;
    return tradesInBlock({ terms, trades: trades.filter(mayBeWanted) }).flatMap(({ data }) =>
      bothSidesOf(data),
    );
  }
  if (isEvent(event, TradesAveraged)) return [arrival(event.data, event.data.side, event.data.account)];
  if (isEvent(event, GiveUpTaken) || isEvent(event, TradeMoved))
    return [arrival(event.data, event.data.side, event.data.to)];
  if (!isEvent(event, TradeAllocated)) return [];
  // Not every allocation states its price, but the movement that follows it does.
  const { price } = streams.eventAt(event.position + 1).data as Pick<Trade, 'price'>;
  return [arrival({ ...event.data, price }, event.data.side, event.data.to)];
}

export interface Search {
  /** Every event wanted is in one of these. */
  readonly streams?: readonly string[];
  /** Trade dates, inclusive. */
  readonly from?: IsoDate;
  readonly to?: IsoDate;
  /** Positions, inclusive. */
  readonly start: number;
  readonly asOf: number;
}

/** No run of closed days is longer, so the days that bear on a date are found without reading them all. */
const DAYS_SEARCHED = 31;

/** Where the days that ended from a month before a date end, in order, for as long as the caller reads. */
function* dayEnds(
  tables: Tables,
  date: IsoDate,
  asOf: number,
): Generator<{ nextDate: IsoDate; position: number }> {
  const after = addDays(date, -DAYS_SEARCHED);
  for (const [, day] of tables.rowsOf(closedDays).select({ filters: {}, asOf, after })) yield day;
}

/** A day's first trades are made on the evening of the business day before it. */
function firstPositionFor(tables: Tables, tradeDate: IsoDate, asOf: number): number {
  let first = 1;
  for (const { nextDate, position } of dayEnds(tables, tradeDate, asOf)) {
    if (nextDate >= tradeDate) break;
    first = position;
  }
  return first;
}

/** Where a day's novations end, and where its trades can be passed on no longer. */
function lastPositionsFor(
  tables: Tables,
  tradeDate: IsoDate,
  asOf: number,
): [novated: number, passed: number] {
  const ends: number[] = [];
  for (const { nextDate, position } of dayEnds(tables, tradeDate, asOf)) {
    if (nextDate > tradeDate && ends.push(position) > BUSINESS_DAYS_KEPT) break;
  }
  return [ends[0] ?? asOf, ends[BUSINESS_DAYS_KEPT] ?? asOf];
}

/** The events in which sides of those days' trades may have come to an account, among others. */
export function* eventsToSearch(
  tables: Tables,
  { streams, from, to, start, asOf }: Search,
): Generator<RecordedEvent> {
  const first = Math.max(start, from === undefined ? 1 : firstPositionFor(tables, from, asOf));
  const [novated, passed] = to === undefined ? [asOf, asOf] : lastPositionsFor(tables, to, asOf);
  const ofTypes = (types: readonly string[]): string[] => types.map(streamOfType);
  // The streams of the novations' types hold every account's trades, so they would only slow a narrower search.
  yield* tables.streams.events([streams ?? ofTypes([...NOVATIONS, ...PASSINGS])], first, novated);
  const narrower = streams ? [streams] : [];
  yield* tables.streams.events([ofTypes(PASSINGS), ...narrower], Math.max(first, novated + 1), passed);
}
