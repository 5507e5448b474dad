import type { DailyClose, DailyCloses } from '@seisan/formats';
import { addDays, big, type IsoDate } from '@seisan/kernel';

const MAX_DATES_NAMED = 5;

export interface SeriesCalendar {
  isOpen(date: IsoDate): boolean;
  /** So many open days in a row may have no close and be no gap, since they may be holidays that we do not know. */
  readonly unknownHolidays: number;
}

export interface Review {
  /** Those to record. */
  readonly closes: DailyClose[];
  readonly remarks: string[];
}

/** The latest are named, since they are the ones that margin reads. */
function remark(dates: readonly IsoDate[], say: (count: number) => string): string[] {
  if (dates.length === 0) return [];
  const earlier = dates.length > MAX_DATES_NAMED ? '…, ' : '';
  return [`${say(dates.length)}: ${earlier}${dates.toSorted().slice(-MAX_DATES_NAMED).join(', ')}.`];
}

/** Each run of open days between two closes. */
function gapsIn(closes: readonly DailyClose[], calendar: SeriesCalendar): IsoDate[][] {
  return closes.slice(1).map(({ date: next }, place) => {
    const missing: IsoDate[] = [];
    for (let day = addDays(closes[place]?.date ?? next, 1); day < next; day = addDays(day, 1)) {
      if (calendar.isOpen(day)) missing.push(day);
    }
    return missing;
  });
}

const datesOf = (closes: readonly DailyClose[]): IsoDate[] => closes.map(({ date }) => date);

/** Decides which of a series' closes to record, and says all that is odd about it. Nothing is filled in. */
export function reviewSeries(
  { closes: all, blanks, repeats, hidden, adjustedIn }: DailyCloses,
  through: IsoDate,
  calendar: SeriesCalendar,
): Review {
  const due = all.filter(({ date }) => date <= through);
  // A close carried over a holiday is no trading, and would count as a day without a move.
  const carried = new Set(
    due.filter(({ date, price }, place) => price === due[place - 1]?.price && !calendar.isOpen(date)),
  );
  const closes = due.filter((close) => !carried.has(close));
  const gaps = gapsIn(closes, calendar);
  const ahead = all.length - due.length;
  return {
    closes,
    remarks: [
      ...(adjustedIn === undefined ? [] : [`Read "${adjustedIn}", which is adjusted for splits.`]),
      ...remark(hidden, (count) => `Read ${count} rows that are hidden in the workbook`),
      ...(ahead > 0 ? [`Passed over ${ahead} rows dated after ${through}.`] : []),
      ...remark(blanks, (count) => `Passed over ${count} rows with no value`),
      ...remark(repeats, (count) => `Passed over ${count} rows that are there twice`),
      ...remark(
        datesOf([...carried]),
        (count) => `Passed over ${count} rows on holidays that repeat the close before`,
      ),
      ...remark(
        datesOf(closes.filter(({ date }) => !calendar.isOpen(date))),
        (count) => `Kept ${count} rows on weekends or holidays that have a close of their own`,
      ),
      ...remark(
        datesOf(closes.filter(({ price }) => big(price).lte(0))),
        (count) => `Kept ${count} closes that are zero or negative`,
      ),
      ...remark(
        gaps.filter(({ length }) => length > calendar.unknownHolidays).flat(),
        (count) => `Left a gap for ${count} business days with no close`,
      ),
      ...remark(
        gaps.filter(({ length }) => length <= calendar.unknownHolidays).flat(),
        (count) => `Took ${count} weekdays with no close for holidays abroad`,
      ),
    ],
  };
}
