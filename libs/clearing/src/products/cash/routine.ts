import type { Rejection } from '@seisan/kernel';
import { refuseIfAnyMissing } from '../../house/day/missing-prices';
import type { Routine } from '../../house/day/routine';
import { closeOnOrBefore, closeToday } from '../../house/market-data/prices';
import { flagOverdueDeferrals } from './deferrals';
import type { WithCash } from './define';
import { CLOSING_DVP, DVP_TIMERS } from './dvp/cut-off';
import { OPENING_DVP } from './dvp/open-day';
import { CLOSING_SAME_DAY, OPENING_NON_DVP, SAME_DAY_TIMERS } from './non-dvp/instruct';
import { lapseSlipOffers } from './non-dvp/offer-slip';
import { splitFails } from './open-business/split-obligations';
import { unsettledByAccount } from './unsettled';
import { DELIVERING_WHEN_ISSUED } from './when-issued/endings';
import { requireWhenIssuedMargin } from './when-issued/margin';
import { isMarkedToday, markWhenIssued, whenIssuedHoldings } from './when-issued/marks';

/** An unsettled issue needs some close, for its DVP price and its margin. A when-issued one needs today's (SEC-66). */
function refuseIfPricesMissing(state: WithCash): Rejection | undefined {
  const unpriced = new Set(
    [...state.securities.keys()].filter((issue) => !closeOnOrBefore(state, issue, state.day.businessDate)),
  );
  const unsettled = new Set<string>();
  for (const { amounts } of unpriced.size > 0 ? [...unsettledByAccount(state).values()].flat() : []) {
    for (const asset of amounts.keys()) if (unpriced.has(asset)) unsettled.add(asset);
  }
  const marked = whenIssuedHoldings(state).flatMap(({ terms }) =>
    isMarkedToday(state, terms) ? terms.instrument : [],
  );
  const missing = [...unsettled, ...marked.filter((issue) => closeToday(state, issue) === undefined)];
  return refuseIfAnyMissing(missing, 'SEC-49', `${state.day.businessDate} cannot close without a price for`);
}

function hasBusinessToClose(state: WithCash): boolean {
  const { turnover, dvpDays, slipOffers } = state.cash;
  return (
    turnover.size > 0 ||
    dvpDays.has(state.day.businessDate) ||
    [...dvpDays.values()].some(({ cutOff }) => !cutOff) ||
    slipOffers.size > 0 ||
    state.margin.requirements['when-issued'].size > 0 ||
    unsettledByAccount(state).size > 0 ||
    whenIssuedHoldings(state).length > 0
  );
}

export const cashRoutine: Routine<WithCash> = {
  hasBusinessToClose,
  refuseToClose: refuseIfPricesMissing,
  closing: [
    ...CLOSING_DVP,
    splitFails,
    ...CLOSING_SAME_DAY,
    lapseSlipOffers,
    markWhenIssued,
    requireWhenIssuedMargin,
    ...DELIVERING_WHEN_ISSUED,
  ],
  opening: [...OPENING_DVP, ...OPENING_NON_DVP, flagOverdueDeferrals],
  timers: [...DVP_TIMERS, ...SAME_DAY_TIMERS],
};
