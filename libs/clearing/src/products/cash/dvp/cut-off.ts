import { hasPassed, type TokyoTime } from '@seisan/kernel';
import { deadlineOn } from '../../../house/day/late-close';
import { inOneUnit, planFor } from '../../../house/define';
import type { Instruction } from '../../../house/settlement/state';
import { dvpDeadlines } from '../deadlines';
import { defineEvent, type Stage, type WithCash } from '../define';
import { planBuyInLapses } from '../fails/buy-ins';
import { planFailEndings, planFailRolls } from '../fails/roll-fails';
import { runKey } from '../netted-accounts';
import { planFailHandOvers } from '../open-business/hand-over-fails';
import type { DvpDay } from '../state';
import { dayOf, dvpInstructionId, type OnDvpDay } from './day';
import { planFinalAmounts, planSurplusReturns } from './final-amounts';
import { planDelays, planTimeAfterDelay } from './late-cut-off';
import { planReleases } from './release';

export const DvpCutOffPassed = defineEvent<OnDvpDay>({
  type: 'DvpCutOffPassed',
  summary: "The day's deadline for DVP deliveries passed.",
  audience: 'public',
  evolve(state, day) {
    dayOf(state, day).cutOff = true;
  },
});

/** Nothing more of that day can be released. */
export const DvpDayEnded = defineEvent<OnDvpDay>({
  type: 'DvpDayEnded',
  summary: "A day's DVP settlement ended, and no more of its securities can be released.",
  audience: 'confidential',
  evolve({ cash }, { date }) {
    cash.dvpDays.delete(date);
    cash.nettings.delete(runKey({ netting: 'dvp', date }));
  },
});

/** Whether any of the day's instructions that can still settle passes a test. */
function hasOpen(state: WithCash, day: DvpDay, test: (instruction: Instruction) => boolean): boolean {
  const prefix = dvpInstructionId(day, '');
  for (const { instruction, status } of state.settlement.instructions.values()) {
    if (status !== 'withheld' && instruction.id.startsWith(prefix) && test(instruction)) return true;
  }
  return false;
}

type IsDue = (state: WithCash, day: DvpDay, now: TokyoTime) => boolean;

/** The instructions are asked too, since an emergency may have given them longer (SEC-80, 81). */
const isPastDeadline: IsDue = (state, day, now) =>
  hasPassed(deadlineOn(state, state.day.businessDate, dvpDeadlines.in(state).deliver), now) &&
  !hasOpen(state, day, ({ direction, deadline }) => direction === 'deliver' && !hasPassed(deadline, now));

const isNotPostponed: IsDue = (state, day) =>
  !hasOpen(state, day, ({ valueDate }) => valueDate > state.day.businessDate);

/** SEC-62: what has not been delivered rolls, and the day's amounts become final. */
function cutOffStages(suffix: string, isDue: IsDue): Stage[] {
  const stage = (
    name: string,
    plan: (state: WithCash, days: DvpDay[]) => ReturnType<Stage['plan']>,
  ): Stage => ({
    name: name + suffix,
    plan(state, { now }) {
      const days = [...state.cash.dvpDays.values()].filter((day) => !day.cutOff && isDue(state, day, now));
      return days.length > 0 ? plan(state, days) : inOneUnit(() => []);
    },
  });
  return [
    stage('note-dvp-delay', planDelays),
    stage('roll-fails', planFailRolls),
    stage('end-fails', planFailEndings),
    stage('hand-over-rolled-fails', planFailHandOvers),
    stage('lapse-buy-ins', planBuyInLapses),
    stage('fix-dvp-amounts', planFinalAmounts),
    stage('release-after-cut-off', (state) => planReleases(state)),
    stage('give-time-after-delay', planTimeAfterDelay),
    stage('pass-dvp-cut-off', (_, days) =>
      inOneUnit(() => days.map(({ date }) => DvpCutOffPassed({ date }))),
    ),
  ];
}

const returnSurplus: Stage = {
  name: 'return-surplus-prefunding',
  plan: (state, { now }) =>
    now >= deadlineOn(state, state.day.businessDate, dvpDeadlines.in(state).receive)
      ? planSurplusReturns(state)
      : inOneUnit(() => []),
};

/** A day stays for as long as somebody owes its money, so that a late payment still releases what it was for. */
const endDvpDays: Stage = {
  name: 'end-dvp-days',
  plan: (state) =>
    planFor(
      [...state.cash.dvpDays.values()].filter(
        (day) => day.cutOff && !hasOpen(state, day, ({ direction }) => direction !== 'receive'),
      ),
      ({ date }) => date,
      ({ date }) => [DvpDayEnded({ date })],
    ),
};

export const DVP_TIMERS: readonly Stage[] = [...cutOffStages('', isPastDeadline), returnSurplus];

/** A day may be closed before its deadlines, and then the close does what they would have done. */
export const CLOSING_DVP: readonly Stage[] = [
  ...cutOffStages('-at-close', isNotPostponed),
  { name: 'return-surplus-prefunding-at-close', plan: planSurplusReturns },
  endDvpDays,
];
