import {
  dateOfDayNumber,
  dayNumber,
  entryOf,
  type IsoDate,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import {
  compounded,
  openDaysAfter,
  type Period,
  type PlacedPeriod,
  placePeriod,
  priceOfPeriod,
} from '@seisan/pricing';
import type Big from 'big.js';
import type { SwapCalendar } from '../market/calendars';
import type { SwapTerms } from '../terms';
import { type Flow, type Flows, netFlows, periodKey, worthOf } from './flows';
import type { FittedCurve } from './par-curve';

/** Values one currency's swaps on one curve. */
export class Valuation {
  private readonly placedPeriods = new Map<number, PlacedPeriod>();

  constructor(
    readonly calendar: SwapCalendar,
    readonly curve: FittedCurve,
    /** A fraction. It is asked only for days before the curve's. */
    private readonly fixingOn: (date: IsoDate) => number,
    /** What is paid on or before this day is no part of a value. */
    readonly paidThrough: IsoDate,
  ) {}

  flowsOf(swaps: Iterable<SwapTerms>): Flows {
    return netFlows(swaps, this.calendar, dayNumber(this.paidThrough));
  }

  placed(period: Period): PlacedPeriod {
    return entryOf(this.placedPeriods, periodKey(period), () => {
      // A rate fixed before a holiday runs on through it, even if the curve's day is that holiday.
      const { date, pillars } = this.curve;
      const firstUnfixed = this.calendar.isOpen(date) ? date : openDaysAfter(date, 1, this.calendar.isOpen);
      const fixedUntil = Math.min(period.end, dayNumber(firstUnfixed));
      const growth = compounded(period.start, fixedUntil, this.fixingOn, this.calendar);
      return placePeriod(pillars, period, fixedUntil, growth);
    });
  }

  /** Not rounded. */
  worthOf(flows: Iterable<Flow>): Big {
    return worthOf(flows, (period) => priceOfPeriod(this.placed(period), this.curve.logDiscounts));
  }

  valueOf(swaps: Iterable<SwapTerms>): Big {
    return this.worthOf(this.flowsOf(swaps).values());
  }
}

/** The open days from the start of the first unpaid period until before a date: those that need a fixing. */
export function fixingDays(flows: Flows, until: IsoDate, calendar: SwapCalendar): IsoDate[] {
  let first = Infinity;
  for (const { period } of flows.values()) first = Math.min(first, period.start);
  const days: IsoDate[] = [];
  for (let day = first; day < dayNumber(until); day++) days.push(dateOfDayNumber(day));
  return days.filter(calendar.isOpen);
}

export function fixingsMissing(history: string, dates: readonly IsoDate[]): Rejection {
  const detail = `${history} has no fixing for ${dates.length} of the days needed, the first being ${dates[0]}.`;
  return reject('missing-fixings', OWN_RULE, detail, { history, dates: dates.slice(0, 20) });
}
