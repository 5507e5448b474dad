import { big, type Decimal, decimal, negate, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { collateralValueOf } from '../../../house/collateral/deposits';
import { planFor } from '../../../house/define';
import { requirementOf } from '../../../house/margin/margin-calls';
import { houseAccountOf, participantOf } from '../../../house/membership/members';
import type { Stage, WithSwaps } from '../define';
import { bufferAppliedTo, BufferFreed } from './buffer';

/** By its own deposit, with no buffer standing in. */
function hasMadeGood(state: WithSwaps, account: string): boolean {
  const needed = big(requirementOf(state, account)).plus(bufferAppliedTo(state, account));
  return needed.lte(collateralValueOf(state, account, 'margin'));
}

/** IRS-76(3): released from clients who are still short. What has been applied to one again is not counted twice. */
export function bufferHeldBack(state: WithSwaps, participant: string): Big {
  const held = [...state.swaps.bufferHeldBack]
    .filter(([account]) => participantOf(state, account).id === participant && !hasMadeGood(state, account))
    .map(([account, amount]) => big(amount).minus(bufferAppliedTo(state, account)));
  return sumOf(held.filter((amount) => amount.gt(0)));
}

/** Yen of an account's buffer deposit that cannot be withdrawn. */
export function bufferCommitted(state: WithSwaps, account: string): Decimal {
  const { id } = participantOf(state, account);
  if (account !== houseAccountOf(id)) return '0';
  return decimal(bufferHeldBack(state, id).plus(negate(bufferAppliedTo(state, account))));
}

/** So that a later shortfall of the client's does not hold the same buffer back again. */
export const freeHeldBackBuffer: Stage = {
  name: 'free-held-back-buffer',
  plan: (state) =>
    planFor(
      [...state.swaps.bufferHeldBack].filter(([account]) => hasMadeGood(state, account)),
      ([account]) => account,
      ([account, amount]) => [BufferFreed({ account, amount })],
    ),
};
