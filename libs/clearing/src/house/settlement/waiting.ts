import { dateOf, type DomainEvent, entryOf, hasPassed, type TimeOfDay, type TokyoTime } from '@seisan/kernel';
import { balanceOf } from '../books/balances';
import { businessDaysAfter } from '../day/business-days';
import { askLines } from '../lines';
import type { HouseState } from '../state';
import { InstructionRevised } from './events';
import { onDate, timeOf, withTimeAgain } from './moving';
import { deliveriesOfIssue, openPayment, type OpenSecurities, openSecurities } from './open-instructions';
import { serviceOfDelivery } from './origins';
import {
  depositoryFor,
  type Instruction,
  isPayment,
  type OpenInstruction,
  quantityLeft,
  type SecuritiesInstruction,
  signedAmount,
} from './state';

/**
 * SEC-73(3), 73-15(3): a late delivery holds up a receiver in its own market, and that receiver is not late itself.
 * A market is one kind of settlement in one service, so a cash trade, a future and an OTC trade never meet.
 */

/** The open deliveries and collections in the same issue and market, in the order that they were instructed. */
export function marketOf(state: HouseState, delivery: SecuritiesInstruction): OpenSecurities[] {
  const service = serviceOfDelivery(state, delivery);
  return deliveriesOfIssue(state, delivery.instrument).filter(
    ({ instruction }) =>
      instruction.kind === delivery.kind && serviceOfDelivery(state, instruction) === service,
  );
}

/** The receivers whom a delivery would serve: those due on its day, or if it has been put off alone, before. */
export function collectionsFacing(state: HouseState, delivery: SecuritiesInstruction): OpenSecurities[] {
  const due = marketOf(state, delivery).filter(
    ({ instruction }) => instruction.direction === 'collect' && instruction.valueDate <= delivery.valueDate,
  );
  const sameDay = due.filter(({ instruction }) => instruction.valueDate === delivery.valueDate);
  return sameDay.length > 0 ? sameDay : due;
}

/**
 * What the market's sellers have delivered and its buyers have yet to collect. The depository bounds it, for a
 * defaulter's deliveries may have been taken back.
 */
export function inHandFor(state: HouseState, delivery: SecuritiesInstruction, arriving = 0): number {
  const held = -Number(balanceOf(state.balances, ...depositoryFor(delivery.kind), delivery.instrument));
  if (held + arriving <= 0 || delivery.kind === 'dvp') return Math.max(held + arriving, 0);
  const open = marketOf(state, delivery).map(({ instruction }) => Number(signedAmount(instruction)));
  return Math.max(
    Math.min(
      held,
      open.reduce((total, each) => total + each, 0),
    ) + arriving,
    0,
  );
}

/** The collections that are due and cannot be served: one of just the size that is short, or else the newest. */
export function waitingIn(
  state: HouseState,
  delivery: SecuritiesInstruction,
  arriving = 0,
): OpenSecurities[] {
  const due = marketOf(state, delivery).filter(
    ({ status, instruction: { direction, valueDate } }) =>
      direction === 'collect' && status !== 'withheld' && valueDate <= state.day.businessDate,
  );
  let inHand = inHandFor(state, delivery, arriving);
  const short = due.reduce((total, { instruction }) => total + quantityLeft(instruction), -inHand);
  const match = due.findLast(({ instruction }) => quantityLeft(instruction) === short);
  if (match) return [match];
  return due.filter(({ instruction }) => {
    const isServed = quantityLeft(instruction) <= inHand;
    if (isServed) inHand -= quantityLeft(instruction);
    return !isServed;
  });
}

/** Tells whether an instruction cannot settle until somebody else has delivered. It is good until the state changes. */
export function waitingTest(state: HouseState): (instruction: Instruction) => boolean {
  const byMarket = new Map<string, ReadonlySet<string>>();
  return (instruction) => {
    const byLine = askLines(({ settlement }) => settlement?.isWaiting(state, instruction));
    if (byLine !== undefined) return byLine;
    const leg = isPayment(instruction)
      ? openSecurities(state, instruction.against)?.instruction
      : instruction;
    if (leg?.direction !== 'collect') return false;
    const market = `${leg.instrument} ${leg.kind} ${serviceOfDelivery(state, leg)}`;
    const ids = (): Set<string> => new Set(waitingIn(state, leg).map((open) => open.instruction.id));
    return entryOf(byMarket, market, ids).has(leg.id);
  };
}

/** The least time that a receiver has, as between 13:30 and 14:00 in SEC-72. */
const MINUTES_TO_COLLECT = 30;

function minutesOf(time: TimeOfDay): number {
  return Number(time.slice(0, 2)) * 60 + Number(time.slice(3, 5));
}

/** Its usual time today, if that leaves long enough, and otherwise on the next business day. */
export function nextChance(state: HouseState, deadline: TokyoTime, now: TokyoTime): TokyoTime {
  const today = businessDaysAfter(state, dateOf(now), 0);
  const leavesTime =
    today > dateOf(now) || minutesOf(timeOf(deadline)) - minutesOf(timeOf(now)) >= MINUTES_TO_COLLECT;
  const renewed = onDate(deadline, leavesTime ? today : businessDaysAfter(state, today, 1));
  return renewed > deadline ? renewed : deadline;
}

/** For a delivery as it is made: the receivers that it has kept waiting beyond their usual time get a new deadline. */
export function timeForReceivers(
  state: HouseState,
  delivery: SecuritiesInstruction,
  quantity: number,
  now: TokyoTime,
): DomainEvent[] {
  const isLate = (deadline: TokyoTime): boolean => hasPassed(deadline, now);
  if (delivery.direction === 'collect') return [];
  if (!isLate(delivery.deadline) && ![...state.settlement.pendingBy.keys()].some(isLate)) return [];
  const stillWaiting = new Set(waitingIn(state, delivery, quantity));
  return waitingIn(state, delivery)
    .filter(
      (open) =>
        !stillWaiting.has(open) && [delivery, open.instruction].some(({ deadline }) => isLate(deadline)),
    )
    .flatMap((open): OpenInstruction[] => [
      open,
      ...[openPayment(state, open.instruction.against) ?? []].flat(),
    ])
    .flatMap(({ instruction, status }) => {
      const deadline = nextChance(state, instruction.deadline, now);
      if (deadline === instruction.deadline) return [];
      return InstructionRevised({ ...instruction, deadline, status: withTimeAgain(status) });
    });
}
