import { type Decimal, is, type IsoDate, OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { bootstrapper, type Curve, type Pillars, pillarsOf } from '@seisan/pricing';
import type { SwapCalendar } from '../market/calendars';

/** Par rates in percent, by tenor. */
export type Quotes = Readonly<Record<string, Decimal>>;

export const MAX_TENORS = 40;

export const tenor = is.matching(
  /^(([1-9]|1[013-9]|2[0-3])M|([1-9]|[1-5]\d|60)Y)$/,
  'a tenor from "1M" to "23M" or from "1Y" to "60Y", with 12 months as "1Y"',
  '10Y',
);

export const parQuotes = is.where(
  is.dictionaryOf(tenor, is.decimalBetween('-20', '50'), MAX_TENORS),
  `an object of 1 to ${MAX_TENORS} par rates, each named by ${tenor.expects}`,
  (quotes) => Object.keys(quotes).length > 0,
);

export function monthsIn(term: string): number {
  return parseInt(term) * (term.endsWith('Y') ? 12 : 1);
}

/** A day's curve with what it was made from, so that it can be made again from other rates. */
export interface FittedCurve extends Curve {
  readonly date: IsoDate;
  /** Shortest first. */
  readonly tenors: readonly string[];
  /** Fractions, one for each tenor. */
  readonly rates: readonly number[];
  readonly pillars: Pillars;
}

/** Undefined if no curve makes every quoted swap worth nothing. */
export function fitCurve(date: IsoDate, quotes: Quotes, calendar: SwapCalendar): FittedCurve | undefined {
  const tenors = Object.keys(quotes).sort((a, b) => monthsIn(a) - monthsIn(b));
  const rates = tenors.map((term) => Number(quotes[term]) / 100);
  const pillars = pillarsOf(date, tenors.map(monthsIn), calendar);
  const curve = bootstrapper(pillars)(rates);
  return curve && { ...curve, date, tenors, rates, pillars };
}

export function noCurveFits(): Rejection {
  const detail = 'No curve makes every quoted swap worth nothing. Is a rate mistyped, or not in percent?';
  return reject('quotes-fit-no-curve', OWN_RULE, detail);
}
