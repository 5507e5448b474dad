import { OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { nextBusinessDay } from '../../house/day/business-days';
import type { Routine } from '../../house/day/routine';
import { closeToday } from '../../house/market-data/prices';
import { allocateBaskets, basketsDueBy, issueToAllocate } from './close/allocate-baskets';
import { instructJgbOtcDeliveries, instructJgbOtcPayments } from './close/instruct';
import { markJgbOtc } from './close/marking';
import { CONCLUDING } from './default/concluding';
import { carryPastTheClose } from './default/frozen-accounts';
import { decideProvisionalAwards } from './default/provisional';
import type { WithJgbOtc } from './define';
import { isIssueLeg, legsByAccount, nettingAccounts } from './legs';

const MAX_NAMED = 50;

function refuseIfUnpriced(state: WithJgbOtc): Rejection | undefined {
  const issues = new Set(
    [...legsByAccount(state).values()]
      .flat()
      .filter(isIssueLeg)
      .map(({ asset }) => asset),
  );
  const unpriced = [...issues].filter((issue) => closeToday(state, issue) === undefined).sort();
  if (unpriced.length === 0) return undefined;
  const missing = unpriced.slice(0, MAX_NAMED);
  const detail = `OTC JGBs cannot be marked without today's price for: ${missing.join(', ')}.`;
  return reject('price-missing', OWN_RULE, detail, { missing, count: unpriced.length });
}

function refuseIfNothingToAllocate(state: WithJgbOtc): Rejection | undefined {
  const due = new Set(basketsDueBy(state, nextBusinessDay(state)).map(({ basket }) => basket));
  const basket = [...due].sort().find((each) => issueToAllocate(state, each) === undefined);
  if (basket === undefined) return undefined;
  const detail = `The basket ${basket} needs an issue that has today's price and is outstanding for two more business days.`;
  return reject('no-issue-to-allocate', OWN_RULE, detail, { basket });
}

/** It comes before the margin run. */
export const jgbOtcRoutine: Routine<WithJgbOtc> = {
  hasBusinessToClose: (state) => nettingAccounts(state).size > 0,
  refuseToClose: (state) => refuseIfUnpriced(state) ?? refuseIfNothingToAllocate(state),
  closing: [allocateBaskets, markJgbOtc, instructJgbOtcDeliveries, instructJgbOtcPayments, carryPastTheClose],
  timers: [decideProvisionalAwards, ...CONCLUDING],
};
