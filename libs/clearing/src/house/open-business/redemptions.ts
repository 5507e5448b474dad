import { type DomainEvent, move } from '@seisan/kernel';
import { deadlineOn } from '../day/late-close';
import { planUnits, type Stage } from '../define';
import { type Distribution, redemptionPast } from '../securities/distributions';
import { InstructionRevised, reduceBy } from '../settlement/events';
import { timeOf, withTimeAgain } from '../settlement/moving';
import {
  deliveriesOfIssue,
  type OpenPayment,
  openPayment,
  type OpenSecurities,
} from '../settlement/open-instructions';
import { depositoryFor, placeOf, quantityLeft, signedAmount } from '../settlement/state';
import type { HouseState } from '../state';
import { claimantUnder, passOn } from './entitlements';

/** The purchase money is due with the principal, and no longer on a day that was named for the bonds. */
function bringForward(state: HouseState, payment: OpenPayment | undefined): DomainEvent[] {
  if (!payment) return [];
  const { instruction, status } = payment;
  const valueDate = state.day.businessDate;
  const deadline = deadlineOn(state, valueDate, timeOf(instruction.deadline));
  return status === 'overdue' && instruction.direction === 'pay'
    ? []
    : [InstructionRevised({ ...instruction, valueDate, deadline, status: withTimeAgain(status) })];
}

function redeem(state: HouseState, open: OpenSecurities, redemption: Distribution): DomainEvent[] {
  const { instruction } = open;
  const { kind, instrument, against } = instruction;
  // Against the depository, so that any bonds in hand go with the collection that they were for.
  const postings = move(signedAmount(instruction), instrument, placeOf(open), depositoryFor(kind));
  return [
    reduceBy(open, quantityLeft(instruction), postings),
    ...passOn(state, redemption, claimantUnder(state, instruction)),
    ...bringForward(state, openPayment(state, against)),
  ];
}

/** A bond that has been redeemed can no longer be delivered, so its principal is paid instead. */
export const redeemDeliveries: Stage = {
  name: 'redeem-deliveries',
  plan: (state) =>
    planUnits(
      [...state.settlement.byIssue.keys()].flatMap((instrument) => {
        const redemption = redemptionPast(state, instrument);
        if (!redemption) return [];
        return deliveriesOfIssue(state, instrument).map((open) => ({
          unit: open.instruction.id,
          run: () => redeem(state, open, redemption),
        }));
      }),
    ),
};
