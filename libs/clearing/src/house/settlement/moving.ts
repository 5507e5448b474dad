import type { IsoDate, TimeOfDay, TokyoTime } from '@seisan/kernel';
import type { HouseState } from '../state';
import { type Instruction, isPayment, type OpenInstruction, type SecuritiesInstruction } from './state';

export function timeOf(deadline: TokyoTime): TimeOfDay {
  return deadline.slice(11, 16);
}

/** The same time of day, on another date. */
export function onDate(deadline: TokyoTime, date: IsoDate): TokyoTime {
  return date + deadline.slice(date.length);
}

/** The day that its price was worked out for, which tells whether it carries a coupon or is for old shares. */
export function firstDueOf({ firstDue, failedOn, valueDate }: SecuritiesInstruction): IsoDate {
  return firstDue ?? failedOn ?? valueDate;
}

/** SEC-73(4), 81: the same instruction at the same time of day, on a new day. */
export function onDay<T extends Instruction>(instruction: T, valueDate: IsoDate): T {
  return {
    ...instruction,
    ...(!isPayment(instruction) && { firstDue: firstDueOf(instruction) }),
    valueDate,
    deadline: onDate(instruction.deadline, valueDate),
  };
}

/** For a day that somebody has chosen, which a closure before it does not move. */
export function onNamedDay<T extends Instruction>(instruction: T, valueDate: IsoDate): T {
  return { ...onDay(instruction, valueDate), ...(!isPayment(instruction) && { dayNamed: true }) };
}

/** What was overdue has time again. What is withheld from a defaulter stays withheld. */
export function withTimeAgain(status: OpenInstruction['status']): OpenInstruction['status'] {
  return status === 'withheld' ? status : 'pending';
}

export function unitOfLegs(legs: readonly OpenInstruction[]): string {
  return legs
    .map(({ instruction }) => instruction.id)
    .sort()
    .join(' ');
}

/** The two legs of a gross delivery settle together, so they move together: each group is one instruction or a pair. */
export function withTheirLegs(
  { settlement: { instructions } }: HouseState,
  isMeant: (instruction: Instruction) => boolean,
): OpenInstruction[][] {
  const groups = new Map<string, OpenInstruction[]>();
  for (const open of instructions.values()) {
    if (!isMeant(open.instruction)) continue;
    const otherLeg = instructions.get(open.instruction.against ?? '');
    const legs = otherLeg ? [open, otherLeg] : [open];
    groups.set(unitOfLegs(legs), legs);
  }
  return [...groups.values()];
}
