import { big, type Decimal, type IsoDate, type Memo, type Memos } from '@seisan/kernel';
import type { TradeSide } from './sides';

/** Recent trades, kept on disk: to refuse an id twice, and to find a trade that is being given up. */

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

type Filed = [
  market: string,
  instrument: string,
  buyer: string,
  seller: string,
  quantity: number,
  price: Decimal,
];

const tradeKey = (tradeId: string, market: string): string => `t ${tradeId} ${market}`;
const takerKey = ({ tradeId, market, side }: TradeSide): string => `u ${tradeId} ${market} ${side}`;
const allocationKey = ({ tradeId, market, side }: TradeSide): string => `a ${tradeId} ${market} ${side}`;

export function fileTrade({
  tradeId,
  tradeDate,
  market,
  instrument,
  buyer,
  seller,
  quantity,
  price,
}: Trade): Memo {
  const value: Filed = [market, instrument, buyer, seller, quantity, price];
  return { day: tradeDate, key: tradeKey(tradeId, market), value };
}

export function fileTaker(tradeSide: TradeSide, account: string): Memo {
  return { day: tradeSide.tradeDate, key: takerKey(tradeSide), value: account };
}

export function fileAllocated(tradeSide: TradeSide, lots: number): Memo {
  return { day: tradeSide.tradeDate, key: allocationKey(tradeSide), value: lots };
}

/** Lots of one side that have been allocated away (COM-13), and so are no longer its holder's to pass on. */
export function lotsAllocated(memos: Memos, tradeSide: TradeSide): number {
  return (memos.get(tradeSide.tradeDate, allocationKey(tradeSide)) as number | undefined) ?? 0;
}

/** Whether a trade is filed under this one's id, and if so whether it was reported on the same terms. */
export function compareWithFiled(memos: Memos, trade: Trade): 'same' | 'different' | undefined {
  const filed = memos.get(trade.tradeDate, tradeKey(trade.tradeId, trade.market)) as Filed | undefined;
  if (!filed) return undefined;
  const [, instrument, buyer, seller, quantity, price] = filed;
  const same =
    instrument === trade.instrument &&
    buyer === trade.buyer &&
    seller === trade.seller &&
    quantity === trade.quantity &&
    big(price).eq(trade.price);
  return same ? 'same' : 'different';
}

/** That day's trades with the id, in every market, with each side in the hands that now hold it. */
export function tradesFiled(memos: Memos, tradeDate: IsoDate, tradeId: string): Trade[] {
  const filed = memos.startingWith(tradeDate, tradeKey(tradeId, '')) as Filed[];
  return filed.map(([market, instrument, buyer, seller, quantity, price]) => {
    const taker = (side: TradeSide['side']): string | undefined =>
      memos.get(tradeDate, takerKey({ tradeId, market, tradeDate, side })) as string | undefined;
    const holders = { buyer: taker('buy') ?? buyer, seller: taker('sell') ?? seller };
    return { tradeId, market, tradeDate, instrument, ...holders, quantity, price };
  });
}
