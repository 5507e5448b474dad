import { dateOf, type DomainEvent, type IsoDate, known } from '@seisan/kernel';
import { countedDayNow, namedDayNow } from '../day/closures';
import { defineEvent, inOneUnit, planFor, type Stage } from '../define';
import { CallDeadlineChanged } from '../emergencies/change-call-deadline';
import { askLines, productLines } from '../lines';
import { InstructionRevised } from '../settlement/events';
import { onDate, onDay, unitOfLegs, withTheirLegs } from '../settlement/moving';
import { openSecurities } from '../settlement/open-instructions';
import { type Instruction, isPayment, type OpenInstruction } from '../settlement/state';
import type { HouseState } from '../state';

/** A JGB trade settles on T+2. Every other instruction of the house's is for the next day, or for one that was named. */
function valueDateNow(state: HouseState, instruction: Instruction): IsoDate {
  const delivery = openSecurities(state, instruction.against)?.instruction ?? instruction;
  const byLine =
    !isPayment(delivery) && delivery.dayNamed
      ? undefined
      : askLines(({ openBusiness }) => openBusiness.dayAfterClosure(state, delivery));
  return byLine ?? namedDayNow(state, instruction.valueDate);
}

function moveInstruction(state: HouseState, open: OpenInstruction, valueDate: IsoDate): DomainEvent[] {
  const { instruction, status } = open;
  if (valueDate !== instruction.valueDate)
    return [InstructionRevised({ ...onDay(instruction, valueDate), status })];
  // One that has waited for a late delivery may have been given until a later day than its own.
  const deadline = onDate(instruction.deadline, namedDayNow(state, dateOf(instruction.deadline)));
  return deadline === instruction.deadline ? [] : [InstructionRevised({ ...instruction, deadline, status })];
}

const moveInstructions: Stage = {
  name: 'move-instructions-off-closed-days',
  plan: (state) =>
    planFor(
      withTheirLegs(state, ({ deadline }) => dateOf(deadline) > state.day.businessDate),
      unitOfLegs,
      (legs) =>
        legs
          .map((open) => ({ open, valueDate: valueDateNow(state, open.instruction) }))
          .flatMap(({ open, valueDate }) => moveInstruction(state, open, valueDate)),
    ),
};

/** When-issued margin is due on the 4th day (SEC-70), and every other call on the next. */
const moveCalls: Stage = {
  name: 'move-calls-off-closed-days',
  plan: (state) =>
    planFor(
      [...state.margin.calls.values()].flat(),
      ({ id }) => id,
      ({ id, account, purpose, deadline: before }) => {
        const dayNow = purpose === 'when-issued' ? countedDayNow : namedDayNow;
        const deadline = onDate(before, dayNow(state, dateOf(before)));
        return deadline === before ? [] : [CallDeadlineChanged({ id, account, deadline })];
      },
    ),
};

export const SplitRescheduled = defineEvent<{ instrument: string; effectiveDate: IsoDate }>({
  type: 'SplitRescheduled',
  summary: "A split's days moved, because the calendar changed.",
  audience: 'public',
  subjects: ({ instrument }) => [`underlying:${instrument}`],
  evolve({ marketData: { shareSplits } }, { instrument, effectiveDate }) {
    shareSplits.set(instrument, { ...known(shareSplits.get(instrument), 'a split'), effectiveDate });
  },
});

/** A split takes effect on the day that its ex-date's trades settle, so it moves with them. */
const moveSplits: Stage = {
  name: 'move-splits-off-closed-days',
  plan: (state) =>
    planFor(
      state.marketData.shareSplits.values(),
      ({ instrument }) => instrument,
      ({ instrument, effectiveDate: before }) => {
        const effectiveDate = countedDayNow(state, before);
        return effectiveDate === before ? [] : [SplitRescheduled({ instrument, effectiveDate })];
      },
    ),
};

/** What follows any loss of business days: all that is dated on them, or counted across them, moves. */
export function movingDays(): Stage[] {
  const ofLines = productLines().flatMap(({ openBusiness }) => openBusiness.toAnotherDay);
  return [moveInstructions, moveCalls, moveSplits, ...ofLines].map((stage) => ({
    name: stage.name,
    plan: (state, context, body) =>
      state.day.lastClosed.length > 0 ? stage.plan(state, context, body) : inOneUnit(() => []),
  }));
}
