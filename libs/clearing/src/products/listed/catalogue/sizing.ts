import { addDays, addMonths, big, decimal, isBusinessDay, type IsoDate, weekdayOf } from '@seisan/kernel';
import type { DeliveryPeriod, Series } from '../terms';
import type { Contract, DailySizing } from './contract';

const FRIDAY = 5;

/** A week runs from Saturday to Friday, and a fiscal year from the April after its last trading day. */
function periodOf({ period }: DailySizing, lastTradingDay: IsoDate): DeliveryPeriod {
  if (period === 'week') {
    let to = addDays(lastTradingDay, 1);
    while (weekdayOf(to) !== FRIDAY) to = addDays(to, 1);
    return { from: addDays(to, -6), to };
  }
  const from =
    period === 'month' ? `${lastTradingDay.slice(0, 7)}-01` : `${lastTradingDay.slice(0, 4)}-04-01`;
  return { from, to: addDays(addMonths(from, period === 'month' ? 1 : 12), -1) };
}

/** TOCOM fixes a lot's size before it lists the series, so a closure declared later does not change it. */
function daysIn({ from, to }: DeliveryPeriod, { days, daysOff = [] }: DailySizing): number {
  let count = 0;
  for (let day = from; day <= to; day = addDays(day, 1)) {
    if (days === 'calendar' || (isBusinessDay(day) && !daysOff.includes(day.slice(5)))) count++;
  }
  return count;
}

/**
 * The size of one series' lot. `periodEnd` is the last day of a week, where the exchange names it: around New Year
 * trading can end before the week begins.
 */
export function sizeOf(
  { multiplier, perDay }: Contract,
  lastTradingDay: IsoDate,
  periodEnd?: IsoDate,
): Pick<Series, 'multiplier' | 'deliveryPeriod' | 'cascades'> {
  if (!perDay) return { multiplier };
  const deliveryPeriod = periodOf(
    perDay,
    perDay.period === 'week' && periodEnd ? addDays(periodEnd, -1) : lastTradingDay,
  );
  return {
    multiplier: decimal(big(multiplier).times(daysIn(deliveryPeriod, perDay))),
    deliveryPeriod,
    cascades: perDay.period === 'fiscal-year' || undefined,
  };
}
