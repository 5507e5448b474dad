import { big, dayNumber, type Decimal, type IsoDate, sumOf } from '@seisan/kernel';
import type { Review } from '../../../house/margin/margin-service';
import { yenPerUnit } from '../../../house/market-data/prices';
import { costsOfLots, lotsNoter, type NotedLots } from '../../listed/margin/review';
import type { SwapCurrency } from '../conventions';
import { coveredLotsOf } from '../cross-margin/covered-lots';
import type { WithSwaps } from '../define';
import { variationHeld } from '../life/variation';
import { paidThrough, valuationOf } from '../market/market';
import { currenciesOf, swapsOf } from '../portfolio';
import type { Swap } from '../terms';
import { netFlows } from '../valuation/flows';

interface NotedSwaps {
  readonly swaps: readonly Swap[];
  /** By currency: the value at which they were marked. */
  readonly marked: Partial<Record<SwapCurrency, Decimal>>;
  /** They were marked without what is paid up to this day. */
  readonly paidThrough: IsoDate;
  readonly futures: NotedLots;
}

/** The swaps are valued again with the coupons that they have paid since, beside the futures margined with them. */
export const swapReview: Review<WithSwaps, NotedSwaps> = {
  note(state) {
    const copy = lotsNoter(state, () => true);
    const byAccount = new Map<string, NotedSwaps>();
    for (const account of new Set([...state.swaps.portfolios.keys(), ...state.swaps.covers.keys()])) {
      const swaps = swapsOf(state, account);
      byAccount.set(account, {
        swaps,
        marked: Object.fromEntries(
          currenciesOf(swaps).map((each) => [each, variationHeld(state, account, each)]),
        ),
        paidThrough: paidThrough(state),
        futures: copy({
          forEach: (take) =>
            coveredLotsOf(state, account).forEach(({ instrument, lots }) => take(lots, instrument)),
        }),
      });
    }
    return byAccount;
  },
  costs(state, noted) {
    const futureCosts = costsOfLots(state, noted);
    const of = ({ swaps, marked, paidThrough: since, futures }: NotedSwaps): Big => {
      const losses = currenciesOf(swaps).map((currency) => {
        const valuation = valuationOf(state, currency);
        const held = swaps.filter((swap) => swap.currency === currency);
        const value = valuation.worthOf(netFlows(held, valuation.calendar, dayNumber(since)).values());
        return big(marked[currency] ?? 0)
          .minus(value)
          .times(yenPerUnit(state, currency));
      });
      return sumOf([...losses, futureCosts.of(futures)]);
    };
    return { of };
  },
};
