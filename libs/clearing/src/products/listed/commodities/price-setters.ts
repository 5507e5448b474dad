import type { IsoDate, Memo, Memos } from '@seisan/kernel';
import type { Trade } from '../../../house/trades/trade-register';
import type { Session } from '../state';
import { type PriceSetting, sessionWith } from './session';

/** A session keeps only totals, so the trades that set a price are filed by series in case one must come out again. */
export type PriceSetter = Omit<Trade, 'buyer' | 'seller'> & { readonly setsPrice: PriceSetting };

const keyOf = (instrument: string): string => `p ${instrument} `;

export function filePriceSetter(setter: PriceSetter): Memo {
  const { tradeId, market, tradeDate, instrument, quantity, price, setsPrice } = setter;
  const value: PriceSetter = { tradeId, market, tradeDate, instrument, quantity, price, setsPrice };
  return { day: tradeDate, key: `${keyOf(instrument)}${tradeId} ${market}`, value };
}

export function priceSettersOf(memos: Memos, tradeDate: IsoDate, instrument: string): PriceSetter[] {
  return memos.startingWith(tradeDate, keyOf(instrument)) as PriceSetter[];
}

/** The session with one of its trades on new terms, or nothing if no trade is left. */
export function sessionRestated(
  session: Session,
  setters: readonly PriceSetter[],
  restated: PriceSetter,
): Session | undefined {
  const isOther = ({ tradeId, market }: PriceSetter): boolean =>
    tradeId !== restated.tradeId || market !== restated.market;
  const again = [...setters.filter(isOther), restated]
    .filter(({ quantity }) => quantity > 0)
    .reduce<Session | undefined>((earlier, trade) => sessionWith(earlier, trade, trade.setsPrice), undefined);
  // The file does not keep the order of trades that were made in the same second, which the session did.
  const last = restated.setsPrice.executedAt < session.last.at ? session.last : again?.last;
  return again && last && { ...again, date: session.date, last };
}
