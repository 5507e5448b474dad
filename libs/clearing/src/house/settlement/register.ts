import { entryOf, known } from '@seisan/kernel';
import { todayIn } from '../day/recent-days';
import type { HouseState } from '../state';
import { openSecurities } from './open-instructions';
import { type Confirmed, isPayment, type OpenInstruction, type SettlementState } from './state';

/** The one place where the open instructions change, so that their indexes always agree with them. */

function countPending(
  { pendingBy }: SettlementState,
  open: OpenInstruction | undefined,
  change: 1 | -1,
): void {
  if (open?.status !== 'pending') return;
  const { deadline } = open.instruction;
  const count = (pendingBy.get(deadline) ?? 0) + change;
  if (count === 0) pendingBy.delete(deadline);
  else pendingBy.set(deadline, count);
}

/** For an event's `evolve`: opens an instruction, or replaces what is held of it. */
export function keepOpen({ settlement }: HouseState, open: OpenInstruction): void {
  const { instruction } = open;
  countPending(settlement, settlement.instructions.get(instruction.id), -1);
  countPending(settlement, open, 1);
  settlement.instructions.set(instruction.id, open);
  if (!isPayment(instruction) && instruction.kind !== 'dvp')
    entryOf(settlement.byIssue, instruction.instrument, () => new Set<string>()).add(instruction.id);
  const isOnSlip = !isPayment(instruction) && instruction.slip !== undefined;
  if (instruction.account !== undefined || isOnSlip) settlement.unnetted.add(instruction.id);
}

/** For an event's `evolve`. */
export function changeOpen(
  { settlement }: HouseState,
  id: string,
  change: Partial<Pick<OpenInstruction, 'instruction' | 'status'>>,
): void {
  const open = known(settlement.instructions.get(id), id);
  countPending(settlement, open, -1);
  countPending(settlement, Object.assign(open, change), 1);
}

/** For an event's `evolve`. */
export function endOpen({ settlement }: HouseState, id: string): void {
  const open = settlement.instructions.get(id);
  countPending(settlement, open, -1);
  if (open && !isPayment(open.instruction)) {
    const ids = settlement.byIssue.get(open.instruction.instrument);
    if (ids?.delete(id) && ids.size === 0) settlement.byIssue.delete(open.instruction.instrument);
  }
  settlement.instructions.delete(id);
  settlement.unnetted.delete(id);
}

/** For an event's `evolve`: securities have moved under an instruction, which has so much left. */
export function leaveToMove(state: HouseState, id: string, left: number): void {
  if (left === 0) {
    endOpen(state, id);
    return;
  }
  const { instruction } = known(openSecurities(state, id), id);
  changeOpen(state, id, { instruction: { ...instruction, settledQuantity: instruction.quantity - left } });
}

/** For an event's `evolve`, before the instruction changes. */
export function keepConfirmed(state: HouseState, id: string, moved?: number): void {
  const open = state.settlement.instructions.get(id);
  if (open)
    todayIn(state, state.settlement.confirmed, () => new Map<string, Confirmed>()).set(id, {
      open: { ...open },
      moved,
    });
}

/** For an event's `evolve`: once an instruction is revised, it cannot be put back as it was. */
export function forgetConfirmed({ settlement }: HouseState, id: string): void {
  for (const day of settlement.confirmed.values()) day.delete(id);
}
