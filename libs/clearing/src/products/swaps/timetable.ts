import { at, is, type TokyoTime } from '@seisan/kernel';
import { defineParameter } from '../../house/parameters/parameter';
import type { WithSwaps } from './define';

const TIMES = ['intraday', 'evening', 'crossMargin', 'end'] as const;
export type SwapTime = (typeof TIMES)[number];

const swapTimetable = defineParameter({
  name: 'swap-timetable',
  summary:
    'The intraday margin run, the start of the evening session, the last consent to cross-margining, and the end of the day',
  rule: 'IRS-H-42-11',
  source: 'rulebook',
  type: is.where(
    is.recordOf(TIMES, is.timeOfDay),
    `an object with a time for each of ${TIMES.join(', ')}, in that order`,
    (times) => TIMES.map((name) => times[name]).every((time, index, all) => time > (all[index - 1] ?? '')),
  ),
  initial: { intraday: '12:00', evening: '17:30', crossMargin: '18:30', end: '19:00' },
});

/** On the open business day. */
export function timeOf(state: WithSwaps, name: SwapTime): TokyoTime {
  return at(state.day.businessDate, swapTimetable.in(state)[name]);
}
