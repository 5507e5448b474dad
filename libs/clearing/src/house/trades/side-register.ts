import { compareText, type Decimal, type Memo, type Memos } from '@seisan/kernel';
import type { HouseState } from '../state';
import type { Side, TradeSide } from './sides';
import { daysOnFile, findFiled, type Trade, tradesFiled } from './trade-register';

/** Who holds each side of a recent trade. A side is filed only once something has happened to it. */

/** Another trade of the same day. */
export type Sibling = Pick<TradeSide, 'tradeId' | 'market'>;

export interface Holder {
  readonly account: string;
  readonly quantity: number;
  /** Set when these lots have gone into an average, and can be passed on only as part of it. */
  readonly averagedInto?: Sibling;
}

/** One side of a trade as it now stands, or an average, which has only one side. */
export interface StandingSide extends TradeSide {
  readonly instrument: string;
  readonly price: Decimal;
  /** The first has what is left after the parts that were passed on. None once it is cancelled. */
  readonly holders: readonly Holder[];
}

/** What an average was made of. */
export interface Average extends TradeSide {
  readonly account: string;
  readonly fills: readonly Sibling[];
}

const keyOf = (kind: string, { tradeId, market, side }: TradeSide): string =>
  `${kind} ${tradeId} ${market} ${side} `;

export function fileSide({
  tradeId,
  market,
  tradeDate,
  side,
  instrument,
  price,
  holders,
}: StandingSide): Memo {
  const value: StandingSide = { tradeId, market, tradeDate, side, instrument, price, holders };
  return { day: tradeDate, key: keyOf('s', value), value };
}

export function fileAverage(average: Average): Memo {
  return { day: average.tradeDate, key: keyOf('v', average), value: average };
}

/** For a give-up whose event does not say how it left the side: it passed all that had not been allocated. */
export function fileTaker(tradeSide: TradeSide, account: string): Memo {
  return { day: tradeSide.tradeDate, key: keyOf('u', tradeSide), value: account };
}

/** The running total tells an allocation from the side's others, and sorts them. */
export function fileAllocation(tradeSide: TradeSide, allocatedInAll: number, holder: Holder): Memo {
  const key = keyOf('a', tradeSide) + String(allocatedInAll).padStart(10, '0');
  return { day: tradeSide.tradeDate, key, value: holder };
}

export function allocationsOf(memos: Memos, tradeSide: TradeSide): Holder[] {
  return memos.startingWith(tradeSide.tradeDate, keyOf('a', tradeSide)) as Holder[];
}

export function lotsHeld(holders: readonly Holder[]): number {
  return holders.reduce((lots, { quantity }) => lots + quantity, 0);
}

export function isSameHolder(a: Omit<Holder, 'quantity'>, b: Omit<Holder, 'quantity'>): boolean {
  return a.account === b.account && a.averagedInto?.market === b.averagedInto?.market;
}

/** Adds lots to a holder, or with a negative number takes them away. */
export function withLots(holders: readonly Holder[], change: Holder): Holder[] {
  const all = holders.some((each) => isSameHolder(each, change))
    ? holders
    : [...holders, { ...change, quantity: 0 }];
  return all
    .map((each) =>
      isSameHolder(each, change) ? { ...each, quantity: each.quantity + change.quantity } : each,
    )
    .filter(({ quantity }) => quantity > 0);
}

/** An account that takes all of another's lots takes its place in the order too. */
export function afterPassing(
  holders: readonly Holder[],
  from: string,
  to: string,
  quantity: number,
): Holder[] {
  const giver = holders.find((holder) => isSameHolder(holder, { account: from }));
  const changed =
    giver?.quantity === quantity
      ? holders.map((holder) => (holder === giver ? { account: to, quantity } : holder))
      : [...holders, { account: from, quantity: -quantity }, { account: to, quantity }];
  return changed.reduce(withLots, []);
}

export function sideOf(memos: Memos, trade: Trade, side: Side): StandingSide {
  const { tradeId, market, tradeDate, instrument, price, quantity } = trade;
  const name = { tradeId, market, tradeDate, side };
  const filed = memos.get(tradeDate, keyOf('s', name)) as StandingSide | undefined;
  if (filed) return filed;
  const taker = memos.get(tradeDate, keyOf('u', name)) as string | undefined;
  const account = taker ?? (side === 'buy' ? trade.buyer : trade.seller);
  const allocations = allocationsOf(memos, name);
  const holders = [{ account, quantity: quantity - lotsHeld(allocations) }, ...allocations].reduce(
    withLots,
    [],
  );
  return { ...name, instrument, price, holders };
}

export function findSide(memos: Memos, name: TradeSide): StandingSide | undefined {
  const trade = findFiled(memos, name);
  if (trade) return sideOf(memos, trade, name.side);
  return memos.get(name.tradeDate, keyOf('s', name)) as StandingSide | undefined;
}

export function findAverage(memos: Memos, name: TradeSide): Average | undefined {
  return memos.get(name.tradeDate, keyOf('v', name)) as Average | undefined;
}

export function averagesFiled(memos: Memos, state: HouseState, tradeId: string): Average[] {
  return daysOnFile(memos, state).flatMap((day) => memos.startingWith(day, `v ${tradeId} `) as Average[]);
}

/** One side of every recent trade or average with the id, newest first. */
export function sidesFiled(memos: Memos, state: HouseState, tradeId: string, side: Side): StandingSide[] {
  const averages = averagesFiled(memos, state, tradeId).filter((average) => average.side === side);
  return [
    ...tradesFiled(memos, state, tradeId).map((trade) => sideOf(memos, trade, side)),
    ...averages.flatMap((average) => findSide(memos, average) ?? []),
  ].sort((a, b) => compareText(b.tradeDate, a.tradeDate));
}
