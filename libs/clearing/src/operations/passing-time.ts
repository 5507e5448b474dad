import { type Context, dateOf, Field, is, OWN_RULE, reject, tokyoTime } from '@seisan/kernel';
import { NoFields } from '../fields';
import { businessDaysAfter } from '../house/day/business-days';
import { watchClock } from '../house/day/clock';
import { ClockAdvanced, DayOpened, IdleDaysPassed } from '../house/day/events';
import { inOneUnit } from '../house/define';
import { growHistories } from '../products/listed/margin/grow-histories';
import { recordVolatilities } from '../products/listed/margin/volatility-histories';
import type { ClearingState } from '../state';
import { defineCommand, type Stage } from './define';
import { hasBusinessToClose, ROUTINES } from './routines';
import { flagOverdueClose } from './timetable/overdue-close';

/** A day with open business waits to be closed, however late. A day with none just passes. */
function passesIdle(
  state: ClearingState,
  { now, doubtedTime }: Pick<Context, 'now' | 'doubtedTime'>,
): boolean {
  return dateOf(now) > state.day.businessDate && doubtedTime === undefined && !hasBusinessToClose(state);
}

/** Prices may have been recorded on such a day, and margin's histories must not miss them. */
function beforePassingIdle(stage: Stage): Stage {
  return {
    name: `${stage.name}-when-idle`,
    plan: (state, context, body) =>
      passesIdle(state, context) ? stage.plan(state, context, body) : inOneUnit(() => []),
  };
}

const passIdleDays: Stage = {
  name: 'pass-idle-days',
  plan: (state, context) =>
    inOneUnit(() => {
      if (!passesIdle(state, context)) return [];
      const nextDate = businessDaysAfter(state, dateOf(context.now), 0);
      return [IdleDaysPassed({ date: state.day.businessDate, nextDate })];
    }),
};

/** Runs a stage only in the command that has just opened the day. */
function atOpening(stage: Stage): Stage {
  return {
    name: stage.name,
    plan: (state, context, body) =>
      state.day.opening ? stage.plan(state, context, body) : inOneUnit(() => []),
  };
}

const finishOpening: Stage = {
  name: 'finish-opening',
  plan: ({ day }) => inOneUnit(() => [DayOpened({ date: day.businessDate })]),
};

/** What follows any move of the clock or of the business date. */
export const TIME_PASSING: readonly Stage[] = [
  watchClock,
  ...[recordVolatilities, growHistories].map(beforePassingIdle),
  passIdleDays,
  ...[...ROUTINES.flatMap(({ opening = [] }) => opening), finishOpening].map(atOpening),
  ...ROUTINES.flatMap(({ timers = [] }) => timers),
  flagOverdueClose,
];

export const passTime = defineCommand({
  name: 'pass-time',
  summary: 'Act on the deadlines that have passed',
  body: NoFields,
  internal: true,
  decide: () => [],
  stages: TIME_PASSING,
});

class AdvanceClock {
  @Field(is.instant)
  to!: string;
}

export const advanceClock = defineCommand({
  name: 'advance-clock',
  summary: "Move a simulated ledger's clock forward",
  body: AdvanceClock,
  decide(state, body, { now }) {
    if (state.day.simulatedTime === undefined) {
      return reject('clock-is-live', OWN_RULE, 'A live ledger keeps real time.');
    }
    const to = tokyoTime(body.to);
    if (to < now) return reject('clock-cannot-go-back', OWN_RULE, `It is already ${now}.`, { now, to });
    return [ClockAdvanced({ to })];
  },
  stages: TIME_PASSING,
});
