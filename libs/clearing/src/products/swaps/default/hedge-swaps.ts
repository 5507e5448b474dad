import { Field, is, isRejection } from '@seisan/kernel';
import { findDefaulterAccounts, refuseIfUnderAuction } from '../../../house/defaults/defaulter-accounts';
import {
  houseAccountOf,
  participantNamed,
  refuseUnlessAbleToClear,
  refuseUnlessQualified,
} from '../../../house/membership/members';
import { Hedge } from '../../listed/default/hedge-positions';
import { defineCommand } from '../define';
import { refuseIfSwapDayEnded, refuseUnlessClearable } from '../novation/eligibility';
import { openSwaps, timingOf } from '../novation/novation';
import { canonicalTerms, GivenSwap, opposite, withIds } from '../terms';

const MAX_SWAPS = 100;

class HedgeSwaps extends Hedge {
  @Field(is.listOf(is.objectOf(GivenSwap), 1, MAX_SWAPS), "As the defaulter's account will hold them.")
  swaps!: GivenSwap[];
}

/** Neither side is put to the acceptance test: the defaulter would fail it, and the other is margined at the close. */
export const hedgeSwaps = defineCommand({
  name: 'hedge-swaps',
  summary: "Clear swaps for a defaulter's account, to hedge it until the auction",
  body: HedgeSwaps,
  decide(state, request, { now, position }) {
    const { defaulter, account = houseAccountOf(defaulter), counterparty } = request;
    const accounts = findDefaulterAccounts(state, { defaulter, account });
    if (isRejection(accounts)) return accounts;
    const swaps = request.swaps.map(canonicalTerms);
    const sides = [
      [account, swaps],
      [counterparty, swaps.map(opposite)],
    ] as const;
    return (
      refuseUnlessQualified(participantNamed(state, defaulter), 'swaps') ??
      refuseUnlessAbleToClear(state, counterparty, 'swaps') ??
      refuseIfUnderAuction(state, defaulter, accounts, ['swaps']) ??
      refuseIfSwapDayEnded(state, now) ??
      refuseUnlessClearable(state, swaps) ??
      sides.map(([holder, held], index) =>
        openSwaps({
          applicationId: `HEDGE-${position}`,
          account: holder,
          swaps: withIds(held, position, 1 + index * held.length),
          tolerated: '0',
          ...timingOf(state, now),
        }),
      )
    );
  },
});
