import { addDays, addMonths, dayNumber, type IsoDate, type Roll, rolled } from '@seisan/kernel';

type IsOpen = (date: IsoDate) => boolean;

/** How one currency's overnight-indexed swaps count their days. Both legs share it. */
export interface DateConventions {
  /** The days on which the overnight rate is fixed, and on which a period may start or end. */
  readonly isOpen: IsOpen;
  readonly isPaymentDay: IsOpen;
  readonly spotDays: number;
  readonly paymentDelayDays: number;
  readonly monthsInPeriod: number;
  /** Without one, periods end on the same day of the month as the swap. */
  readonly roll?: Roll;
  /** Actual days are divided by this. */
  readonly daysInYear: number;
}

/** Day numbers. Interest runs from `start` until before `end`. One of no length stands for a sum paid outright. */
export interface Period {
  readonly start: number;
  readonly end: number;
  readonly paid: number;
}

/** What a fixed rate is multiplied by. A sum paid outright counts as a year's interest. */
export function yearsIn({ start, end }: Period, daysInYear: number): number {
  return end > start ? (end - start) / daysInYear : 1;
}

/** The day itself if it is open, else the next that is. */
export function following(date: IsoDate, isOpen: IsOpen): IsoDate {
  return isOpen(date) ? date : openDaysAfter(date, 1, isOpen);
}

export function openDaysAfter(date: IsoDate, days: number, isOpen: IsOpen): IsoDate {
  let day = date;
  for (let left = Math.abs(days); left > 0; left -= Number(isOpen(day))) day = addDays(day, Math.sign(days));
  return day;
}

/** The next open day, unless that is in another month; then the last one before. */
export function modifiedFollowing(date: IsoDate, isOpen: IsOpen): IsoDate {
  const next = following(date, isOpen);
  return next.slice(0, 7) === date.slice(0, 7) ? next : openDaysAfter(date, -1, isOpen);
}

/** Periods are counted back from the unadjusted end, so an odd one comes first and is short. */
export function periodsOf(start: IsoDate, end: IsoDate, conventions: DateConventions): Period[] {
  const { isOpen, isPaymentDay, monthsInPeriod, paymentDelayDays } = conventions;
  const first = modifiedFollowing(start, isOpen);
  const periods: Period[] = [];
  for (let back = 1, until = modifiedFollowing(end, isOpen); until > first; back++) {
    const roll = rolled(addMonths(end, -back * monthsInPeriod), conventions.roll);
    const from = roll > start ? modifiedFollowing(roll, isOpen) : first;
    const paid = following(openDaysAfter(until, paymentDelayDays, isPaymentDay), isPaymentDay);
    periods.push({ start: dayNumber(from), end: dayNumber(until), paid: dayNumber(paid) });
    until = from;
  }
  return periods.reverse();
}
