import { at, hasPassed, putOff, type StagePlan, type TokyoTime } from '@seisan/kernel';
import { deadlineOn } from '../../../house/day/late-close';
import { planFor, planUnits } from '../../../house/define';
import { InstructionRevised } from '../../../house/settlement/events';
import { lastTimeToDeliver, timeDecidedFor } from '../../../house/settlement/retimings';
import { type Instruction, isReceipt, type OpenInstruction } from '../../../house/settlement/state';
import { dvpDeadlines } from '../deadlines';
import { defineEvent, type WithCash } from '../define';
import type { DvpDay } from '../state';
import { dayOf, dayOfInstruction, dvpInstructionId, type OnDvpDay } from './day';

/** SEC-80: when sellers are given longer, all that follows their deliveries follows as long after as it usually does. */

export const DvpCutOffDelayed = defineEvent<OnDvpDay & { readonly until: TokyoTime }>({
  type: 'DvpCutOffDelayed',
  summary: "The day's DVP cut-off comes later than usual.",
  audience: 'confidential',
  evolve(state, { until, ...day }) {
    dayOf(state, day).delayedUntil = until;
  },
});

function usualTime(state: WithCash, step: DvpTime): TokyoTime {
  return deadlineOn(state, state.day.businessDate, dvpDeadlines.in(state)[step]);
}

type DvpTime = keyof ReturnType<typeof dvpDeadlines.in>;

export function openInstructionsOf({ settlement }: WithCash, day: DvpDay): OpenInstruction[] {
  const prefix = dvpInstructionId(day, '');
  return [...settlement.instructions.values()].filter(({ instruction }) => instruction.id.startsWith(prefix));
}

/** The last moment for deliveries, if an emergency has put it off. */
function delayOf(state: WithCash, day: DvpDay): TokyoTime | undefined {
  const decided = lastTimeToDeliver(state, 'dvp');
  let last = decided === undefined ? '' : at(state.day.businessDate, decided);
  for (const { instruction } of openInstructionsOf(state, day))
    if (instruction.direction === 'deliver' && instruction.deadline > last) last = instruction.deadline;
  return last > usualTime(state, 'deliver') ? last : undefined;
}

export function planDelays(state: WithCash, days: readonly DvpDay[]): StagePlan {
  return planFor(
    days,
    ({ date }) => date,
    (day) => {
      const until = delayOf(state, day);
      return until === undefined ? [] : [DvpCutOffDelayed({ date: day.date, until })];
    },
  );
}

function afterDelay(state: WithCash, step: DvpTime, until: TokyoTime | undefined): TokyoTime {
  const usual = usualTime(state, step);
  return until === undefined ? usual : putOff(usual, usualTime(state, 'deliver'), until);
}

/** SEC-52(1): the deadline for settlement collateral, if it has passed. */
export function collateralDeadlinePassed(
  state: WithCash,
  day: DvpDay,
  now: TokyoTime,
): TokyoTime | undefined {
  if (!hasPassed(usualTime(state, 'collateral'), now)) return undefined;
  const deadline = afterDelay(state, 'collateral', day.cutOff ? day.delayedUntil : delayOf(state, day));
  return hasPassed(deadline, now) ? deadline : undefined;
}

/** For an instruction that can be met only after the cut-off. A time that has been decided for it stands, if it can be kept. */
export function deadlineAfterCutOff(
  state: WithCash,
  { delayedUntil }: DvpDay,
  instruction: Pick<Instruction, 'id' | 'participant' | 'direction'>,
): TokyoTime {
  const valueDate = state.day.businessDate;
  const time = timeDecidedFor(state, { ...instruction, kind: 'dvp', valueDate });
  const decided = time === undefined ? '' : at(valueDate, time);
  return decided > (delayedUntil ?? usualTime(state, 'deliver'))
    ? decided
    : afterDelay(state, instruction.direction, delayedUntil);
}

export function planTimeAfterDelay(state: WithCash, days: readonly DvpDay[]): StagePlan {
  return planUnits(
    days.flatMap((day) =>
      (day.delayedUntil === undefined ? [] : openInstructionsOf(state, day))
        .filter(({ instruction, status }) => isReceipt(instruction) && status === 'pending')
        .map(({ instruction, status }) => ({
          unit: instruction.id,
          run() {
            const deadline = deadlineAfterCutOff(state, day, instruction);
            return deadline > instruction.deadline
              ? [InstructionRevised({ ...instruction, deadline, status })]
              : [];
          },
        })),
    ),
  );
}

/** Until the cut-off nobody can be paid, nor sure of its securities. */
export function isWaitingInDvp(state: WithCash, instruction: Instruction): boolean | undefined {
  if (instruction.kind !== 'dvp') return undefined;
  return isReceipt(instruction) && dayOfInstruction(state, instruction.id)?.cutOff === false;
}
