import { termsOf } from '../../products/listed/series';
import type { Series } from '../../products/listed/terms';
import type { SecuritiesInstruction } from '../settlement/state';
import type { ClearingState } from '../../state';
import type { Service } from './state';

/** The service that a gain or a loss counts in decides which waterfall bears it. */

/** IRS-77-2, 84-5: futures that have passed to a swap account are part of its swaps. */
export function serviceOf({ swaps }: ClearingState, account: string, series: Series): Service {
  const passed = swaps.passedFutures
    .get(account)
    ?.positions.some(({ instrument }) => instrument === series.instrument);
  return passed ? 'swaps' : termsOf(series).qualification;
}

/** A gross delivery that settles no trade comes from a futures month. */
export function serviceOfDelivery(
  { listed }: ClearingState,
  { kind, service, tradeId, instrument }: SecuritiesInstruction,
): Service {
  const month = kind === 'gross' && tradeId === undefined ? listed.deliverables.get(instrument) : undefined;
  return service ?? (month ? termsOf(month.series).qualification : 'cash');
}
