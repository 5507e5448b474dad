import {
  type Context,
  type DomainEvent,
  hasPassed,
  is,
  known,
  move,
  OWN_RULE,
  type Place,
} from '@seisan/kernel';
import { BOOKS, collateralBook, CURRENCIES, TRANSIT, YEN } from '../books/chart';
import { nextBusinessDay } from '../day/business-days';
import { deadlineOn } from '../day/late-close';
import { planFor, type Stage } from '../define';
import { namesOf, participantOf } from '../membership/members';
import { confirmDeposits } from '../parameters/controls';
import { defineParameter } from '../parameters/parameter';
import { InstructionRevised, PaymentInstructed, SecuritiesInstructed } from '../settlement/events';
import { assetOf, type Instruction, isPayment, placeOf, signedAmount } from '../settlement/state';
import type { HouseState } from '../state';
import { keptAt } from './deposits';
import { CollateralDeposited, type CollateralMovement, CollateralWithdrawn } from './events';
import { poolAfter } from './pool-change';

const withdrawalDeadline = defineParameter({
  name: 'withdrawal-deadline',
  summary:
    'The time by which withdrawn collateral is handed over: that day, or the next if it was asked for later',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.timeOfDay,
  initial: '15:00',
});

function instructionFor(
  state: HouseState,
  { account, purpose, asset, amount }: CollateralMovement,
  { now, position }: Pick<Context, 'now' | 'position'>,
): Instruction {
  const today = state.day.businessDate;
  const isLate = hasPassed(deadlineOn(state, today, withdrawalDeadline.in(state)), now);
  const valueDate = isLate ? nextBusinessDay(state) : today;
  const terms = {
    id: `WD-${position}`,
    kind: 'collateral',
    participant: participantOf(state, account).id,
    withdrawnFrom: { account, purpose },
    valueDate,
    deadline: deadlineOn(state, valueDate, withdrawalDeadline.in(state, valueDate)),
  } as const;
  const currency = CURRENCIES.find((each) => each === asset);
  if (!currency) return { ...terms, direction: 'collect', instrument: asset, quantity: Number(amount) };
  return { ...terms, direction: 'receive', amount, ...(currency !== YEN && { currency }) };
}

/** It stops counting at once. Under `confirm-deposits` it leaves the bank or the depository only when they say so. */
export function handOver(
  state: HouseState,
  withdrawal: CollateralMovement,
  context: Pick<Context, 'now' | 'position'>,
): DomainEvent[] {
  const { account, purpose, asset, amount } = withdrawal;
  const place: Place = [collateralBook(purpose), account];
  if (!confirmDeposits.in(state))
    return [CollateralWithdrawn(withdrawal, move(amount, asset, place, keptAt(asset)))];
  const instruction = instructionFor(state, withdrawal, context);
  const owed = move(amount, asset, TRANSIT, [BOOKS.due, instruction.participant]);
  return [
    CollateralWithdrawn(withdrawal, move(amount, asset, place, TRANSIT)),
    isPayment(instruction) ? PaymentInstructed(instruction, owed) : SecuritiesInstructed(instruction, owed),
  ];
}

/** SEC-76: what has not yet left goes back to its own account, so that a customer's is never set against the house's loss. */
export const recallWithdrawals: Stage<{ participant: string }> = {
  name: 'recall-withdrawals',
  plan: (state, _context, { participant }) =>
    planFor(
      [...state.settlement.instructions.values()].filter(
        ({ instruction }) =>
          instruction.withdrawnFrom && namesOf(state, participant).includes(instruction.participant),
      ),
      ({ instruction }) => instruction.id,
      (open) => {
        const { instruction } = open;
        const pool = known(instruction.withdrawnFrom, 'the pool');
        const [asset, amount] = [assetOf(instruction), signedAmount(instruction)];
        return [
          InstructionRevised(
            { ...instruction, status: 'cancelled' },
            move(amount, asset, placeOf(open), TRANSIT),
          ),
          CollateralDeposited(
            { ...poolAfter(state, pool, new Map([[asset, amount]])), asset, amount },
            move(amount, asset, TRANSIT, [collateralBook(pool.purpose), pool.account]),
          ),
        ];
      },
    ),
};
