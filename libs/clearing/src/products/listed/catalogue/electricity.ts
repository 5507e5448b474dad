import type { Contract, DailySizing } from './contract';
import { jpx } from './entries';

const AREAS = [
  ['E', 'East'],
  ['W', 'West'],
  ['C', 'Chubu'],
] as const;

/**
 * Besides the days on which it is closed, TOCOM does not count these as weekdays. They are read off the last trading
 * days in JPX's files of 2025 and 2026, which come before a period's last weekday.
 */
const DAYS_OFF = ['05-01', '05-02', '12-30'];

/** A lot is 100 kW: for 24 hours of every day, or from 08:00 to 20:00 on weekdays. */
const LOADS = [
  ['B', 'baseload', '2400', { days: 'calendar' }],
  ['P', 'peakload', '1200', { days: 'business', daysOff: DAYS_OFF }],
] as const;

const PERIODS = [
  ['', 'month', 'https://www.tocom.or.jp/guide/youkou/elec_east_base.html'],
  ['W', 'week', jpx('energy/electricity-futures/02')],
  ['Y', 'fiscal-year', jpx('energy/electricity-futures/04')],
] as const;

const MONTHLY_PEAK =
  'http://www.mondovisione.com/media-and-resources/news/tokyo-commodity-exchange-to-launch-electricity-futures-on-september-17/';
const CHUBU = 'https://sforum.info/20250729/3730';

/** A week has a final price of its own, and so its own underlying. A year becomes months, and shares theirs. */
export const ELECTRICITY: readonly Contract[] = AREAS.flatMap(([area, areaName]) =>
  LOADS.flatMap(([load, loadName, multiplier, days]) =>
    PERIODS.filter(([, period]) => area !== 'C' || period !== 'week').map(
      ([suffix, period, source]): Contract => {
        const perDay: DailySizing = { period, ...days };
        return {
          code: `E${area}${load}${suffix}`,
          name: `${areaName} ${loadName} electricity, by the ${period.replace('-', ' ')}`,
          kind: 'energy-cash-future',
          underlying:
            `POWER-${areaName}-${loadName.slice(0, 4)}${period === 'week' ? '-WEEK' : ''}`.toUpperCase(),
          multiplier,
          tick: '0.01',
          perDay,
          source: area === 'C' ? CHUBU : load === 'P' && period === 'month' ? MONTHLY_PEAK : source,
        };
      },
    ),
  ),
);
