import { addDays, addMonths, dayNumber, type IsoDate } from '@seisan/kernel';
import { type DateConventions, following, openDaysAfter, type Period, periodsOf, yearsIn } from './schedule';

/** What a day's curves have in common, whatever their rates: the quoted swaps, shortest first. */
export interface Pillars {
  /** Day numbers: the curve's own date, then each quoted swap's last payment. */
  readonly days: readonly number[];
  readonly swaps: readonly (readonly Period[])[];
  readonly daysInYear: number;
}

/** One curve both projects and discounts. It is linear in the logarithm of the discount factor. */
export interface Curve {
  readonly days: readonly number[];
  /** One for each of `days`. */
  readonly logDiscounts: Float64Array;
}

/** How long a quoted swap runs. It has one of these. */
export interface QuotedTerm {
  readonly openDays?: number;
  readonly weeks?: number;
  readonly months?: number;
}

/** Days run from the curve's date, so one is the overnight rate. Weeks run from spot to the next open day. */
function quotedPeriods(
  date: IsoDate,
  { openDays, weeks = 0, months }: QuotedTerm,
  conventions: DateConventions,
): Period[] {
  const { isOpen, spotDays } = conventions;
  const start = openDays ? following(date, isOpen) : openDaysAfter(date, spotDays, isOpen);
  if (months) return periodsOf(start, addMonths(start, months), conventions);
  const end = openDays
    ? openDaysAfter(start, openDays, isOpen)
    : following(addDays(start, 7 * weeks), isOpen);
  return periodsOf(start, end, conventions);
}

/** The par swaps for each term. The terms must be in rising order. */
export function pillarsOf(
  date: IsoDate,
  terms: readonly QuotedTerm[],
  conventions: DateConventions,
): Pillars {
  const swaps = terms.map((term) => quotedPeriods(date, term, conventions));
  const days = [dayNumber(date), ...swaps.map((periods) => periods.at(-1)?.paid ?? NaN)];
  return { days, swaps, daysInYear: conventions.daysInYear };
}

/** A day as the node before it and how far it is towards the next. The last segment runs on for ever. */
type Placing = readonly [node: number, weight: number];

export function place(days: readonly number[], day: number): Placing {
  let node = 0;
  while (node < days.length - 2 && (days[node + 1] ?? NaN) < day) node++;
  const [from = NaN, to = NaN] = [days[node], days[node + 1]];
  return [node, Math.max(0, day - from) / (to - from)];
}

/** Zero on the curve's date and before it. */
function logDiscountAt(logDiscounts: Float64Array, placing: Placing): number {
  const before = logDiscounts[placing[0]] ?? NaN;
  return before + placing[1] * ((logDiscounts[placing[0] + 1] ?? NaN) - before);
}

/** A period placed on a curve's nodes, so that it can be priced on many curves at little cost. */
export interface PlacedPeriod {
  readonly start: Placing;
  readonly end: Placing;
  readonly paid: Placing;
  readonly years: number;
  /** What a unit has grown to, by the fixings so far. */
  readonly growth: number;
}

/** The curve projects the rate from `fixedUntil`, or from the start if that is later. */
export function placePeriod(
  { days, daysInYear }: Pick<Pillars, 'days' | 'daysInYear'>,
  period: Period,
  fixedUntil = period.start,
  growth = 1,
): PlacedPeriod {
  const { start, end, paid } = period;
  const years = yearsIn(period, daysInYear);
  const from = place(days, Math.max(start, fixedUntil));
  return { start: from, end: place(days, end), paid: place(days, paid), years, growth };
}

/** Present values for one unit of notional: of the compounded overnight rate, and of a fixed rate of 1. */
export interface PeriodPrice {
  readonly floating: number;
  readonly annuity: number;
}

export function priceOfPeriod(period: PlacedPeriod, logDiscounts: Float64Array): PeriodPrice {
  const discount = Math.exp(logDiscountAt(logDiscounts, period.paid));
  const projected = Math.exp(
    logDiscountAt(logDiscounts, period.start) - logDiscountAt(logDiscounts, period.end),
  );
  return { floating: (period.growth * projected - 1) * discount, annuity: period.years * discount };
}

/** 100% a year, either way. The last segment runs on for decades, and a steeper one would overflow. */
export const LARGEST_FORWARD = 1;

const MAX_STEPS = 50;
const SOLVED = 1e-14;

/** The secant method. Undefined if it finds no root. */
function solve(gap: (x: number) => number, guess: number): number | undefined {
  let [last, x] = [guess + 1e-4, guess];
  let lastGap = gap(last);
  for (let step = 0; step < MAX_STEPS; step++) {
    const thisGap = gap(x);
    if (Math.abs(thisGap) < SOLVED) return x;
    [last, lastGap, x] = [x, thisGap, x - (thisGap * (x - last)) / (thisGap - lastGap)];
  }
  return undefined;
}

/**
 * Gives a function from par rates, as fractions, to the curve on which each quoted swap is worth nothing.
 * It gives undefined for rates that no curve fits, such as a long rate far above the one before it.
 */
export function bootstrapper(pillars: Pillars): (rates: readonly number[]) => Curve | undefined {
  const { days, daysInYear } = pillars;
  const swaps = pillars.swaps.map((periods) => periods.map((period) => placePeriod(pillars, period)));
  return (rates) => {
    const logDiscounts = new Float64Array(days.length);
    for (const [index, periods] of swaps.entries()) {
      const rate = rates[index] ?? NaN;
      const valueAt = (logDiscount: number): number => {
        logDiscounts[index + 1] = logDiscount;
        let value = 0;
        for (const period of periods) {
          const { floating, annuity } = priceOfPeriod(period, logDiscounts);
          value += floating - rate * annuity;
        }
        return value;
      };
      const years = ((days[index + 1] ?? NaN) - (days[index] ?? NaN)) / daysInYear;
      const before = logDiscounts[index] ?? NaN;
      const solved = solve(valueAt, before - rate * years);
      if (solved === undefined || Math.abs(solved - before) > LARGEST_FORWARD * years) return undefined;
    }
    return { days, logDiscounts };
  };
}
