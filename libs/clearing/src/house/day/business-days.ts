import {
  addBusinessDays,
  addDays,
  isBusinessDay,
  type IsoDate,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import type { HouseState } from '../state';

/** The one calendar, with this ledger's declared closures. */

export function isOpenOn(state: HouseState, date: IsoDate): boolean {
  return isBusinessDay(date, state.day.calendarOverrides);
}

export function businessDaysAfter(state: HouseState, date: IsoDate, days: number): IsoDate {
  return addBusinessDays(date, days, state.day.calendarOverrides);
}

export function nextBusinessDay(state: HouseState): IsoDate {
  return businessDaysAfter(state, state.day.businessDate, 1);
}

/** How long idempotency keys and trades can still be found, counted back from the open day. */
export const BUSINESS_DAYS_KEPT = 7;

export function oldestDayKept(state: HouseState): IsoDate {
  return businessDaysAfter(state, state.day.businessDate, -BUSINESS_DAYS_KEPT);
}

export function refuseUnlessOpenDay(state: HouseState, date: IsoDate): Rejection | undefined {
  const { businessDate } = state.day;
  if (date === businessDate) return undefined;
  return reject('not-the-open-day', OWN_RULE, `The open business day is ${businessDate}, not ${date}.`, {
    date,
    businessDate,
  });
}

/** Those after `from`, up to and including `to`. */
export function businessDaysBetween(state: HouseState, from: IsoDate, to: IsoDate): number {
  let days = 0;
  for (let date = addDays(from, 1); date <= to; date = addDays(date, 1)) if (isOpenOn(state, date)) days++;
  return days;
}

/** Whether a date has been reached by the opening of this day, and had not by the one before. */
export function isOvernight(
  { day: { businessDate, previousDate = businessDate } }: HouseState,
  date: IsoDate,
): boolean {
  return previousDate < date && date <= businessDate;
}
