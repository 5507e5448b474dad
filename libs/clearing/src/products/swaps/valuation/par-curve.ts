import { type Decimal, is, type IsoDate, OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { bootstrapper, type Curve, type Pillars, pillarsOf, type QuotedTerm } from '@seisan/pricing';
import type { SwapCalendar } from '../market/calendars';

/** Par rates in percent, by tenor. */
export type Quotes = Readonly<Record<string, Decimal>>;

export const MAX_TENORS = 60;

export const tenor = is.matching(
  /^([1-4]D|[1-9]W|([1-9]|1[013-9]|2[0-3])M|([1-9]|[1-5]\d|60)Y)$/,
  'a tenor from "1D" to "4D", "1W" to "9W", "1M" to "23M" or "1Y" to "60Y", with 12 months as "1Y"',
  '10Y',
);

export const parQuotes = is.where(
  is.dictionaryOf(tenor, is.decimalBetween('-20', '50'), MAX_TENORS),
  `an object of 1 to ${MAX_TENORS} par rates, each named by ${tenor.expects}`,
  (quotes) => Object.keys(quotes).length > 0,
);

function termOf(tenor: string): QuotedTerm {
  const count = parseInt(tenor);
  if (tenor.endsWith('D')) return { openDays: count };
  return tenor.endsWith('W') ? { weeks: count } : { months: count * (tenor.endsWith('Y') ? 12 : 1) };
}

/** About how long a tenor is, which is enough to put tenors in order and to weigh them. */
export function daysIn(tenor: string): number {
  const { openDays = 0, weeks = 0, months = 0 } = termOf(tenor);
  return openDays + weeks * 7 + months * 30.5;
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
  const quoted = Object.keys(quotes).sort((a, b) => daysIn(a) - daysIn(b));
  const lastPayments = pillarsOf(date, quoted.map(termOf), calendar).days.slice(1);
  // Holidays can bring two short tenors to one payment day, where a curve has room for only the longer.
  const tenors = quoted.filter((_, place) =>
    lastPayments.slice(place + 1).every((day) => day > (lastPayments[place] ?? 0)),
  );
  const rates = tenors.map((term) => Number(quotes[term]) / 100);
  const pillars = pillarsOf(date, tenors.map(termOf), calendar);
  const curve = bootstrapper(pillars)(rates);
  return curve && { ...curve, date, tenors, rates, pillars };
}

export function noCurveFits(): Rejection {
  const detail = 'No curve makes every quoted swap worth nothing. Is a rate mistyped, or not in percent?';
  return reject('quotes-fit-no-curve', OWN_RULE, detail);
}
