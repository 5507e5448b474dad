import { big, type Decimal, type IsoDate, type Memo, type Memos } from '@seisan/kernel';
import { oldestDayKept } from '../day/business-days';
import type { HouseState } from '../state';

/** Recent trades, kept on disk: to refuse one twice, and to find one that is being passed on or corrected. */

export interface Trade {
  readonly tradeId: string;
  readonly market: string;
  readonly tradeDate: IsoDate;
  readonly instrument: string;
  readonly buyer: string;
  readonly seller: string;
  readonly quantity: number;
  readonly price: Decimal;
}

export type TradeName = Pick<Trade, 'tradeId' | 'market' | 'tradeDate'>;

/** With what its product line filed beside it, which only a correction needs. */
export interface FiledTrade extends Trade {
  readonly particulars?: unknown;
}

type Filed = [
  market: string,
  instrument: string,
  buyer: string,
  seller: string,
  quantity: number,
  price: Decimal,
  particulars?: unknown,
];

export const tradeKey = (tradeId: string, market: string): string => `t ${tradeId} ${market}`;

/** The trade as it was reported. It stays so, whatever becomes of its sides. */
export function fileTrade(trade: Trade, particulars?: unknown): Memo {
  const { tradeId, tradeDate, market, instrument, buyer, seller, quantity, price } = trade;
  const value: Filed = [market, instrument, buyer, seller, quantity, price];
  if (particulars !== undefined) value.push(particulars);
  return { day: tradeDate, key: tradeKey(tradeId, market), value, isFinal: true };
}

function tradeFrom(tradeId: string, tradeDate: IsoDate, filed: Filed): FiledTrade {
  const [market, instrument, buyer, seller, quantity, price, particulars] = filed;
  return { tradeId, market, tradeDate, instrument, buyer, seller, quantity, price, particulars };
}

export function findFiled(memos: Memos, { tradeId, market, tradeDate }: TradeName): FiledTrade | undefined {
  const filed = memos.get(tradeDate, tradeKey(tradeId, market)) as Filed | undefined;
  return filed && tradeFrom(tradeId, tradeDate, filed);
}

export function hasSameTerms(a: Trade, b: Trade): boolean {
  return (
    a.instrument === b.instrument &&
    a.buyer === b.buyer &&
    a.seller === b.seller &&
    a.quantity === b.quantity &&
    big(a.price).eq(b.price)
  );
}

/** The days that have trades on file, newest first. Older ones may linger on disk, and must not decide anything. */
export function daysOnFile(memos: Memos, state: HouseState): IsoDate[] {
  const oldest = oldestDayKept(state);
  return memos.days().filter((day) => day >= oldest);
}

const NONE: readonly Trade[] = [];

/** The recent trades with this id in this market, of the days after one. Every trade asks, and nearly always there are none. */
export function namesakesOf(
  memos: Memos,
  state: HouseState,
  tradeId: string,
  market: string,
  after: IsoDate,
): readonly Trade[] {
  const key = tradeKey(tradeId, market);
  let found = NONE;
  for (const day of memos.days()) {
    if (day <= after) break;
    const filed = memos.get(day, key) as Filed | undefined;
    if (filed && day >= oldestDayKept(state)) found = [...found, tradeFrom(tradeId, day, filed)];
  }
  return found;
}

/** The recent trades with the id, in every market, newest first. */
export function tradesFiled(memos: Memos, state: HouseState, tradeId: string): FiledTrade[] {
  return daysOnFile(memos, state).flatMap((day) =>
    (memos.startingWith(day, tradeKey(tradeId, '')) as Filed[]).map((filed) =>
      tradeFrom(tradeId, day, filed),
    ),
  );
}
