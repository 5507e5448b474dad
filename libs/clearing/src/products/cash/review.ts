import { add, type Decimal, decimal, entryOf, type IsoDate, multiply, negate } from '@seisan/kernel';
import { YEN } from '../../house/books/chart';
import type { Review } from '../../house/margin/margin-service';
import { Quotes } from '../../house/margin/quotes';
import { quantityAsQuoted } from '../../house/market-data/share-splits';
import { marketValue, Security } from '../../house/securities/terms';
import type { WithCash } from './define';
import { interestOn } from './issues';
import { type Unsettled, unsettledByAccount } from './unsettled';

/** An `Unsettled` as it stood, in a form that takes little memory. */
interface Noted extends Pick<Unsettled, 'settlementDate'> {
  readonly yen: Decimal;
  /** Shared by all the accounts. */
  readonly issues: readonly string[];
  /** In `issues`. */
  readonly places: Uint32Array;
  readonly quantities: Float64Array;
}

function noter(): (unsettled: Unsettled) => Noted {
  const issues: string[] = [];
  const found = new Map<string, number>();
  return ({ settlementDate, amounts }) => {
    const [places, quantities] = [[] as number[], [] as number[]];
    amounts.forEach((amount, asset) => {
      if (asset === YEN) return;
      places.push(entryOf(found, asset, () => issues.push(asset) - 1));
      quantities.push(Number(amount));
    });
    const yen = amounts.get(YEN) ?? '0';
    return {
      settlementDate,
      yen,
      issues,
      places: new Uint32Array(places),
      quantities: new Float64Array(quantities),
    };
  };
}

/** What settling an earlier close's obligations at today's prices would lose. */
export const cashReview: Review<WithCash, readonly Noted[]> = {
  *note(state) {
    const copy = noter();
    for (const [account, all] of unsettledByAccount(state)) yield [account, all.map(copy)];
  },
  costs(state) {
    const quotes = new Quotes(state);
    const unitValues = new Map<Security, Decimal>();
    const worthOf = (asset: string, held: number, settlementDate: IsoDate): Decimal => {
      const security = state.securities.get(asset);
      if (!security) return '0';
      const quantity = quantityAsQuoted(state, asset, settlementDate, held);
      const unitValue = entryOf(unitValues, security, () =>
        decimal(marketValue(security, quotes.levelOf(asset) ?? 0, 1)),
      );
      const worth = multiply(
        unitValue,
        Number.isSafeInteger(quantity) ? String(quantity) : decimal(quantity),
      );
      return security.coupon === undefined
        ? worth
        : add(worth, decimal(interestOn(state, security, quantity, settlementDate)));
    };
    const of = (all: readonly Noted[]): Decimal => {
      let worth = '0';
      for (const { settlementDate, yen, issues, places, quantities } of all) {
        worth = places.reduce(
          (sum, place, next) => add(sum, worthOf(issues[place] ?? '', quantities[next] ?? 0, settlementDate)),
          add(worth, yen),
        );
      }
      return negate(worth);
    };
    return { of };
  },
};
