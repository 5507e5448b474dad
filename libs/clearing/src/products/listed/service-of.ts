import type { Decimal } from '@seisan/kernel';
import { countFuturesResult } from '../../house/defaults/case';
import { countGain } from '../../house/defaults/gains';
import { askLines } from '../../house/lines';
import type { Service } from '../../house/services';
import type { WithListed } from './define';
import { productOf } from './series';
import { Series } from './terms';

/** The service that a gain or a loss counts in decides which waterfall bears it. */

/** IRS-77-2, 84-5: futures that have passed to a swap account are part of its swaps. */
export function serviceOf(state: WithListed, account: string, series: Series): Service {
  const passedTo = askLines(({ crossMargin }) =>
    crossMargin?.serviceOfPassed(state, account, series.instrument),
  );
  return passedTo ?? productOf(series).qualification;
}

/** For the `evolve` of a future's mark, which the charges on gains and on cross-margined futures look back to. */
export function countDifference(state: WithListed, account: string, series: Series, yen: Decimal): void {
  if (state.defaults.cases.size === 0) return;
  const service = serviceOf(state, account, series);
  countGain(state, account, service, yen);
  if (service !== productOf(series).qualification) countFuturesResult(state, account, yen);
}
