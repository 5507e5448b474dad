import { add, type Decimal, decimal, entryOf, type IsoDate, multiply, negate } from '@seisan/kernel';
import { YEN } from '../../house/books/chart';
import type { Review } from '../../house/margin/margin-service';
import { Quotes } from '../../house/margin/quotes';
import { quantityAsQuoted } from '../../house/market-data/share-splits';
import { marketValue, Security } from '../../house/securities/terms';
import type { WithCash } from './define';
import { interestOn } from './issues';
import { type Unsettled, unsettledByAccount } from './unsettled';

/** What settling an earlier close's obligations at today's prices would lose. */
export const cashReview: Review<WithCash, readonly Unsettled[]> = {
  note: (state) =>
    new Map(
      Array.from(unsettledByAccount(state), ([account, all]) => [
        account,
        all.map(({ settlementDate, amounts }) => ({ settlementDate, amounts: new Map(amounts) })),
      ]),
    ),
  costs(state) {
    const quotes = new Quotes(state);
    const unitValues = new Map<Security, Decimal>();
    const worthOf = (asset: string, amount: Decimal, settlementDate: IsoDate): Decimal => {
      const security = state.securities.get(asset);
      if (!security) return asset === YEN ? amount : '0';
      const quantity = quantityAsQuoted(state, asset, settlementDate, Number(amount));
      const unitValue = entryOf(unitValues, security, () =>
        decimal(marketValue(security, quotes.levelOf(asset) ?? 0, 1)),
      );
      const worth = multiply(unitValue, quantity === Number(amount) ? amount : decimal(quantity));
      return security.coupon === undefined
        ? worth
        : add(worth, decimal(interestOn(state, security, quantity, settlementDate)));
    };
    const of = (all: readonly Unsettled[]): Decimal => {
      let worth = '0';
      for (const { settlementDate, amounts } of all) {
        amounts.forEach((amount, asset) => (worth = add(worth, worthOf(asset, amount, settlementDate))));
      }
      return negate(worth);
    };
    return { of };
  },
};
