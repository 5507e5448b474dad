import { addBusinessDays, type Decimal, type IsoDate, known, SeededDraws } from '@seisan/kernel';

/** The story proper begins on this day. */
export const FIRST_DAY = '2030-03-28';

/** Where prices stand on each of the calm days before it, in standard deviations of a day's move from the first day's. */
const CALM_WALK = [-0.2, 0.5, 1.1, 0.6, -0.4, -0.9, -0.1, 0.7, 0.3, -0.3];

export const CALM_DAYS = CALM_WALK.map((_, day) => addBusinessDays(FIRST_DAY, day - CALM_WALK.length));
export const OPENING_DAY = addBusinessDays(FIRST_DAY, -CALM_WALK.length);

/** A price, from the sum of the shocks so far. */
type PriceAt = (walk: number) => Decimal;

/** Margin needs 1,250 days, and the back-test judges the two years that are left. */
const HISTORY_DAYS = 1750;

/**
 * A quarter, some three years back, in which every move was three times the usual. Real histories hold such spells, and
 * margin takes most of its worst scenarios from them.
 */
const TURMOIL = { fromDaysAgo: 760, toDaysAgo: 700, times: 3 };

/** A move for each day of history, the latest first, in standard deviations of an ordinary day's. */
export function shocks(seed: string): number[] {
  const draws = new SeededDraws(seed);
  return Array.from({ length: HISTORY_DAYS }, (_, daysAgo) => {
    const isInTurmoil = TURMOIL.toDaysAgo <= daysAgo && daysAgo < TURMOIL.fromDaysAgo;
    return draws.normal() * (isInTurmoil ? TURMOIL.times : 1);
  });
}

/** A random walk backwards from the opening day. */
export function historyOf(daily: readonly number[], priceAt: PriceAt): { date: IsoDate; price: Decimal }[] {
  let [date, walk] = [OPENING_DAY, 0];
  return daily.map((shock) => {
    date = addBusinessDays(date, -1);
    walk += shock;
    return { date, price: priceAt(walk) };
  });
}

/** A price for each day: from `calm` until the first day, and then each of `prices` in turn. */
export function byDay(calm: PriceAt, prices: readonly Decimal[]): (date: IsoDate) => Decimal {
  const all = [...CALM_WALK.map(calm), ...prices];
  const dated = new Map(all.map((price, day) => [addBusinessDays(OPENING_DAY, day), price]));
  return (date) => known(dated.get(date), `a price for ${date}`);
}
