import { addDays, addMonths, type IsoDate, nthWeekday, yearOf } from './dates';

/** `IMM` is a month's third Wednesday, and `EOM` its last day. */
export const ROLLS = ['IMM', 'EOM'] as const;
export type Roll = (typeof ROLLS)[number];

const WEDNESDAY = 3;

/** The day in a date's month on which a period ends, before adjustment. */
export function rolled(date: IsoDate, roll: Roll | undefined): IsoDate {
  if (roll === 'IMM') return nthWeekday(yearOf(date), Number(date.slice(5, 7)), 3, WEDNESDAY);
  return roll === 'EOM' ? addDays(addMonths(`${date.slice(0, 8)}01`, 1), -1) : date;
}
