import { addDays, dateOfDayNumber, weekdayOf } from '@seisan/kernel';
import { yearSwap } from '@test/swaps';
import { swapCalendar } from './calendars';
import { isOpenAbroad } from './holidays';

const periods = (currency: any, start: string, end: string) =>
  swapCalendar(currency)
    .scheduleOf({ ...yearSwap, currency, start, end })
    .fixed.map((period) => [period.start, period.end, period.paid].map(dateOfDayNumber).join(' '));

describe("a swap's periods", () => {
  it('are counted back from the end, moved off holidays and paid two business days late', () => {
    expect(periods('JPY', '2025-10-01', '2027-05-03')).toEqual([
      '2025-10-01 2026-05-07 2026-05-11', // 3 May 2026 is a Sunday, and Golden Week runs to the 6th.
      '2026-05-07 2027-05-06 2027-05-10',
    ]);
  });

  it('do not end in the next month', () => {
    expect(periods('JPY', '2025-05-30', '2026-05-30')).toEqual(['2025-05-30 2026-05-29 2026-06-02']);
  });

  it('in dollars end by New York, and are paid when Tokyo is open too', () => {
    expect(periods('USD', '2025-05-05', '2026-05-04')).toEqual(['2025-05-05 2026-05-04 2026-05-08']);
  });
});

describe('the weekday holidays of', () => {
  it.each([
    ['USGS', 2025, '01-01 01-20 02-17 04-18 05-26 06-19 07-04 09-01 10-13 11-11 11-27 12-25'],
    ['USGS', 2022, '01-17 02-21 04-15 05-30 06-20 07-04 09-05 10-10 11-11 11-24 12-26'],
    ['EUTA', 2024, '01-01 03-29 04-01 05-01 12-25 12-26'],
    ['EUTA', 2049, '01-01 04-16 04-19'],
    ['AUSY', 2021, '01-01 01-26 04-02 04-05 06-14 08-02 10-04 12-27 12-28'],
    ['AUSY', 2022, '01-03 01-26 04-15 04-18 04-25 06-13 08-01 10-03 12-26 12-27'],
  ] as const)('%s in %d', (centre, year, expected) => {
    const days = Array.from({ length: 365 }, (_, day) => addDays(`${year}-01-01`, day));
    const closed = days.filter((day) => weekdayOf(day) % 6 !== 0 && !isOpenAbroad(centre, day));
    expect(closed.map((day) => day.slice(5)).join(' ')).toBe(expected);
  });
});
