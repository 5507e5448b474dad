import type { IsoDate } from '@seisan/kernel';
import type { HouseState } from '../state';
import { businessDaysAfter, businessDaysBetween } from './business-days';

/** What becomes of a date that lies ahead, once the calendar has lost the days in `day.lastClosed` (SEC-4(2)). */

/** A day that was named, such as a repo's end, gives way to the next only if it is itself closed. */
export function namedDayNow(state: HouseState, date: IsoDate): IsoDate {
  return date > state.day.businessDate ? businessDaysAfter(state, date, 0) : date;
}

/** Business days from the open day to a date, as they were before the closure. */
export function daysAheadBefore(state: HouseState, date: IsoDate): number {
  const { businessDate, lastClosed } = state.day;
  const closed = lastClosed.filter((day) => day <= date).length;
  return businessDaysBetween(state, businessDate, date) + closed;
}

/** A day that was counted, such as T+2, is counted again. */
export function countedDayNow(state: HouseState, date: IsoDate): IsoDate {
  const { businessDate } = state.day;
  return date > businessDate ? businessDaysAfter(state, businessDate, daysAheadBefore(state, date)) : date;
}
