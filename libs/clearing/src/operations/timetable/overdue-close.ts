import { at, hasPassed } from '@seisan/kernel';
import { inOneUnit } from '../../house/define';
import { clearAlert, raiseAlert } from '../../house/notices/alerts';
import type { Stage } from '../define';
import { hasBusinessToClose } from '../routines';
import { timetable } from './parameters';

/** A day with nothing open is never overdue, since it passes by itself. */
export const flagOverdueClose: Stage = {
  name: 'flag-overdue-close',
  plan: (state, { now }) =>
    inOneUnit(() => {
      const date = state.day.businessDate;
      const about = `close:${date}`;
      const ended = [...state.alerts.values()]
        .filter((alert) => alert.kind === 'close-overdue' && alert.about !== about)
        .flatMap((alert) => clearAlert(state, alert.about));
      const deadline = at(date, timetable.in(state).closeOverdue);
      if (state.alerts.has(about) || !hasPassed(deadline, now) || !hasBusinessToClose(state)) return ended;
      const text = `The business day ${date} should have been closed by ${deadline}, and is still open.`;
      return [
        ...ended,
        ...raiseAlert(state, { about, kind: 'close-overdue', text, figures: { date }, deadline }),
      ];
    }),
};
