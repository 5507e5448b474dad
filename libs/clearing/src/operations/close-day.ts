import { at, dateOf, Field, invariant, is, type IsoDate, OWN_RULE, reject } from '@seisan/kernel';
import { ownersIn } from '../house/books/balances';
import { BOOKS } from '../house/books/chart';
import { nextBusinessDay, refuseUnlessOpenDay } from '../house/day/business-days';
import { refuseIfClockJumped } from '../house/day/clock';
import { ClockAdvanced, DayClosed, DayClosing } from '../house/day/events';
import { noteIfLate } from '../house/day/late-close';
import { inOneUnit } from '../house/define';
import { suspendTransit } from '../house/stalls/suspense';
import { defineCommand, type Stage } from './define';
import { TIME_PASSING } from './passing-time';
import { ROUTINES } from './routines';

const SIMULATED_OPENING = '08:00';

const openNextDay: Stage = {
  name: 'open-next-day',
  plan: (state) =>
    inOneUnit(() => {
      invariant(ownersIn(state.balances, BOOKS.transit).size === 0, 'the clearing house ends the day flat');
      const { businessDate: date, simulatedTime } = state.day;
      const nextDate = nextBusinessDay(state);
      const opening = at(nextDate, SIMULATED_OPENING);
      const clockMoves = simulatedTime !== undefined && simulatedTime < opening;
      return [DayClosed({ date, nextDate }), ...(clockMoves ? [ClockAdvanced({ to: opening })] : [])];
    }),
};

class CloseDay {
  @Field(is.date, 'The open business day. Naming it keeps a repeated request from closing the next one.')
  date!: IsoDate;
}

export const closeDay = defineCommand({
  name: 'close-day',
  summary: 'Mark, expire, margin and net the business day, and open the next',
  body: CloseDay,
  decide(state, { date }, context) {
    const { now } = context;
    const wrongDay = refuseUnlessOpenDay(state, date) ?? refuseIfClockJumped(context);
    if (wrongDay) return wrongDay;
    if (state.day.simulatedTime === undefined && dateOf(now) < date) {
      return reject('day-not-begun', OWN_RULE, `${date} has not begun in Tokyo.`, { date, now });
    }
    for (const routine of ROUTINES) {
      const refusal = routine.refuseToClose?.(state);
      if (refusal) return refusal;
    }
    return [DayClosing({ date }), ...noteIfLate(state, now)];
  },
  stages: [...ROUTINES.flatMap(({ closing = [] }) => closing), suspendTransit, openNextDay, ...TIME_PASSING],
});
