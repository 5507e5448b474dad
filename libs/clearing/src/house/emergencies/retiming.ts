import { at, dateOf, type DomainEvent, type StagePlan } from '@seisan/kernel';
import { namedDayNow } from '../day/closures';
import type { Routine } from '../day/routine';
import { planFor, type Stage } from '../define';
import { InstructionRevised } from '../settlement/events';
import { onDate, onNamedDay, unitOfLegs, withTheirLegs, withTimeAgain } from '../settlement/moving';
import { isWithin } from '../settlement/retimings';
import type { Instruction, OpenInstruction, Retiming } from '../settlement/state';
import type { HouseState } from '../state';
import { CallDeadlineChanged } from './change-call-deadline';

export type Scope = Omit<Retiming, 'time' | 'to'>;

export function instructionsIn(state: HouseState, scope: Scope): OpenInstruction[][] {
  return withTheirLegs(state, (instruction) => isWithin(scope, instruction));
}

export function isGeneral({ participant, instruction }: Scope): boolean {
  return participant === undefined && instruction === undefined;
}

function retime(
  state: HouseState,
  { time, to }: Retiming,
  { instruction, status }: OpenInstruction,
): DomainEvent {
  const moved = to === undefined ? instruction : onNamedDay(instruction, namedDayNow(state, to));
  const deadline = time === undefined ? moved.deadline : at(moved.valueDate, time);
  return InstructionRevised({ ...moved, deadline, status: withTimeAgain(status) });
}

export function planRevisions(state: HouseState, retiming: Retiming): StagePlan {
  return planFor(instructionsIn(state, retiming), unitOfLegs, (legs) =>
    legs.map((open) => retime(state, retiming, open)),
  );
}

/** A day that is postponed whole takes its calls for collateral with it. */
export function planCallPostponements(state: HouseState, retimings: readonly Retiming[]): StagePlan {
  const whole = retimings.filter(
    (each) => each.to !== undefined && isGeneral(each) && each.kind === undefined,
  );
  return planFor(
    whole.length > 0 ? [...state.margin.calls.values()].flat() : [],
    ({ id }) => id,
    ({ id, account, deadline }) => {
      const to = whole.find(({ date }) => date === dateOf(deadline))?.to;
      return to === undefined
        ? []
        : [CallDeadlineChanged({ id, account, deadline: onDate(deadline, namedDayNow(state, to)) })];
    },
  );
}

function retimingsToday({ settlement, day }: HouseState): Retiming[] {
  return settlement.retimings.filter(
    (each) => each.date === day.businessDate && each.instruction === undefined,
  );
}

/** As a day opens, the decisions that were taken about it beforehand reach what has been instructed since. */
const applyRetimings: Stage = {
  name: 'apply-retimings',
  plan(state) {
    // Only a general postponement can be sure to take all of a DVP day.
    const retimings = retimingsToday(state).filter((each) => each.to === undefined || isGeneral(each));
    const isMeant = (instruction: Instruction): boolean =>
      retimings.some((each) => isWithin(each, instruction));
    return planFor(retimings.length > 0 ? withTheirLegs(state, isMeant) : [], unitOfLegs, (legs) => {
      const own = retimings.filter((each) => legs.some(({ instruction }) => isWithin(each, instruction)));
      const [time, to] = [own.findLast((each) => each.time)?.time, own.find((each) => each.to)?.to];
      return legs.map((open) => retime(state, { date: state.day.businessDate, time, to }, open));
    });
  },
};

export const emergenciesRoutine: Routine = {
  opening: [
    applyRetimings,
    {
      name: 'apply-call-postponements',
      plan: (state) => planCallPostponements(state, retimingsToday(state)),
    },
  ],
};
