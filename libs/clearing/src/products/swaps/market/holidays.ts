import {
  addDays,
  addMonths,
  entryOf,
  type IsoDate,
  isoDate,
  MONDAY,
  nthWeekday,
  SATURDAY,
  SUNDAY,
  weekdayOf,
  yearOf,
} from '@seisan/kernel';
import type { BusinessCentre } from '../conventions';

export type ForeignCentre = Exclude<BusinessCentre, 'JPTO'>;

const THURSDAY = 4;

/** Days by which a holiday is put off when it falls on a Saturday, and on a Sunday. */
type Observed = readonly [saturday: number, sunday: number];

type Holiday = { readonly since?: number } & (
  | { readonly month: number; readonly day: number; readonly observed?: Observed }
  /** An `nth` of -1 is the last. */
  | { readonly month: number; readonly nth: number; readonly weekday: number }
  | { readonly afterEaster: number }
);

const NEXT_MONDAY: Observed = [2, 1];
const NEAREST_WEEKDAY: Observed = [-1, 1];
const MONDAY_IF_SUNDAY: Observed = [0, 1];
const TWO_DAYS_ON: Observed = [2, 2];

const HOLIDAYS: Readonly<Record<ForeignCentre, readonly Holiday[]>> = {
  AUSY: [
    { month: 1, day: 1, observed: NEXT_MONDAY },
    { month: 1, day: 26, observed: NEXT_MONDAY }, // Australia Day
    { afterEaster: -2 },
    { afterEaster: 1 },
    { month: 4, day: 25 }, // Anzac Day
    { month: 6, nth: 2, weekday: MONDAY }, // The King's Birthday
    { month: 8, nth: 1, weekday: MONDAY }, // Bank Holiday
    { month: 10, nth: 1, weekday: MONDAY }, // Labour Day
    { month: 12, day: 25, observed: TWO_DAYS_ON },
    { month: 12, day: 26, observed: TWO_DAYS_ON },
  ],
  USGS: [
    { month: 1, day: 1, observed: MONDAY_IF_SUNDAY },
    { month: 1, nth: 3, weekday: MONDAY }, // Martin Luther King Day
    { month: 2, nth: 3, weekday: MONDAY }, // Presidents' Day
    { afterEaster: -2 },
    { month: 5, nth: -1, weekday: MONDAY }, // Memorial Day
    { month: 6, day: 19, observed: NEAREST_WEEKDAY, since: 2022 }, // Juneteenth
    { month: 7, day: 4, observed: NEAREST_WEEKDAY },
    { month: 9, nth: 1, weekday: MONDAY }, // Labor Day
    { month: 10, nth: 2, weekday: MONDAY }, // Columbus Day
    { month: 11, day: 11, observed: MONDAY_IF_SUNDAY }, // Veterans Day
    { month: 11, nth: 4, weekday: THURSDAY }, // Thanksgiving
    { month: 12, day: 25, observed: NEAREST_WEEKDAY },
  ],
  EUTA: [
    { month: 1, day: 1 },
    { afterEaster: -2 },
    { afterEaster: 1 },
    { month: 5, day: 1 },
    { month: 12, day: 25 },
    { month: 12, day: 26 },
  ],
};

/** The Sunday after the paschal full moon, by Gauss's rule as it stands from 1900 to 2099. */
function easter(year: number): IsoDate {
  const moon = (19 * (year % 19) + 24) % 30;
  const early = moon === 29 || (moon === 28 && year % 19 > 10);
  const fullMoon = addDays(isoDate(year, 3, 21), moon - Number(early));
  return addDays(fullMoon, 7 - weekdayOf(fullMoon));
}

function dateIn(year: number, holiday: Holiday): IsoDate {
  if ('afterEaster' in holiday) return addDays(easter(year), holiday.afterEaster);
  if ('nth' in holiday) {
    const { month, nth, weekday } = holiday;
    if (nth > 0) return nthWeekday(year, month, nth, weekday);
    const next = addMonths(isoDate(year, month, 1), 1);
    return addDays(nthWeekday(yearOf(next), Number(next.slice(5, 7)), 1, weekday), -7);
  }
  const date = isoDate(year, holiday.month, holiday.day);
  const [saturday, sunday] = holiday.observed ?? [0, 0];
  return addDays(date, { [SATURDAY]: saturday, [SUNDAY]: sunday }[weekdayOf(date)] ?? 0);
}

const holidaysByYear = new Map<string, ReadonlySet<IsoDate>>();

/** By the centre's standing rules. Days declared one by one are in the ledger's state. */
export function isOpenAbroad(centre: ForeignCentre, date: IsoDate): boolean {
  const [year, weekday] = [yearOf(date), weekdayOf(date)];
  const holidays = entryOf(holidaysByYear, `${centre} ${year}`, () => {
    const inForce = HOLIDAYS[centre].filter(({ since = year }) => since <= year);
    return new Set(inForce.map((holiday) => dateIn(year, holiday)));
  });
  return weekday !== SATURDAY && weekday !== SUNDAY && !holidays.has(date);
}
