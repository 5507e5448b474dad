import {
  addDays,
  entryOf,
  Field,
  is,
  isAlwaysClosed,
  type IsoDate,
  isoDate,
  Optional,
  reject,
  type Rejection,
  yearOf,
} from '@seisan/kernel';
import { isOpenOn } from '../day/business-days';
import { defineCommand, defineEvent } from '../define';
import { refuseIfRepeated } from '../market-data/prices';
import type { HouseState } from '../state';
import { movingDays } from './moving-days';

export const MAX_HOLIDAYS_PER_COMMAND = 3000;
const MAX_HOLIDAYS_A_YEAR = 40;

export class Holiday {
  @Field(is.date)
  date!: IsoDate;

  @Optional(is.text(32))
  name?: string;
}

class RecordHolidays {
  @Field(
    is.listOf(is.objectOf(Holiday), 1, MAX_HOLIDAYS_PER_COMMAND),
    'Every national holiday of each year that it touches. Other years stay as they are.',
  )
  holidays!: Holiday[];
}

export class CalendarDifference extends Holiday {
  @Field(is.flag, 'What the published holidays make the day.')
  open!: boolean;
}

export interface HolidayOutcome {
  readonly years: readonly number[];
  readonly changed: readonly CalendarDifference[];
  /** They differ too, but are no later than the open day, and so stand as they were. */
  readonly tooLate: readonly CalendarDifference[];
}

export const HolidaysRecorded = defineEvent<HolidayOutcome>({
  type: 'HolidaysRecorded',
  summary: 'Published holidays changed the calendar.',
  audience: 'public',
  evolve({ day, marketData }, { changed }) {
    day.lastClosed = changed.flatMap(({ date, open }) => (open ? [] : date));
    for (const { date, open } of changed) {
      day.calendarOverrides.set(date, open);
      marketData.publishedDays.set(date, open);
    }
  },
});

/** A year cut short would open every holiday that it lacks. These two have been holidays since 1948. */
function refuseUnlessWholeYear(year: number, holidays: readonly Holiday[]): Rejection | undefined {
  const missing = [isoDate(year, 1, 1), isoDate(year, 11, 23)].find(
    (day) => !holidays.some(({ date }) => date === day),
  );
  if (missing !== undefined) {
    const detail = `The holidays of ${year} lack ${missing}. Give each year whole.`;
    return reject('holiday-year-incomplete', 'SEC-4', detail, { year, missing });
  }
  if (holidays.length <= MAX_HOLIDAYS_A_YEAR) return undefined;
  const detail = `${year} has ${holidays.length} holidays, and a year has at most ${MAX_HOLIDAYS_A_YEAR}.`;
  return reject('too-many-holidays', 'SEC-4', detail, { year, limit: MAX_HOLIDAYS_A_YEAR });
}

function isDeclaredClosed({ day, marketData }: HouseState, date: IsoDate): boolean {
  return day.calendarOverrides.get(date) === false && marketData.publishedDays.get(date) !== false;
}

function differencesIn(state: HouseState, year: number, holidays: readonly Holiday[]): CalendarDifference[] {
  const byDate = new Map(holidays.map((holiday) => [holiday.date, holiday]));
  const differences: CalendarDifference[] = [];
  for (let date = isoDate(year, 1, 1); yearOf(date) === year; date = addDays(date, 1)) {
    if (isAlwaysClosed(date) || isDeclaredClosed(state, date)) continue;
    const open = !byDate.has(date);
    if (open !== isOpenOn(state, date)) differences.push({ date, ...byDate.get(date), open });
  }
  return differences;
}

export const recordHolidays = defineCommand({
  name: 'record-holidays',
  summary: 'Put the published national holidays in place of those worked out from the law, for days to come',
  body: RecordHolidays,
  decide(state, { holidays }) {
    const repeated = refuseIfRepeated(
      'holidays',
      'date',
      holidays.map(({ date }) => date),
    );
    if (repeated) return repeated;

    const byYear = new Map<number, Holiday[]>();
    for (const holiday of holidays) entryOf(byYear, yearOf(holiday.date), () => []).push(holiday);
    const years = [...byYear].sort(([a], [b]) => a - b);
    for (const [year, ofYear] of years) {
      const refusal = refuseUnlessWholeYear(year, ofYear);
      if (refusal) return refusal;
    }

    const differences = years.flatMap(([year, ofYear]) => differencesIn(state, year, ofYear));
    const { businessDate } = state.day;
    return [
      HolidaysRecorded({
        years: years.map(([year]) => year),
        changed: differences.filter(({ date }) => date > businessDate),
        tooLate: differences.filter(({ date }) => date <= businessDate),
      }),
    ];
  },
  stages: movingDays,
});
