import { addBusinessDays, type Decimal, type IsoDate, SeededDraws } from '@seisan/kernel';

export const FIRST_DAY = '2030-03-28';

/** Margin needs 1,250 days, and the back-test judges the two years that are left. */
const HISTORY_DAYS = 1750;

/** Standard normal draws, one for each day of history. */
export function shocks(seed: string): number[] {
  const draws = new SeededDraws(seed);
  return Array.from({ length: HISTORY_DAYS }, () => draws.normal());
}

/** A random walk backwards from the first day. `priceAt` is given the sum of the shocks so far. */
export function historyOf(
  daily: readonly number[],
  priceAt: (walk: number) => Decimal,
): { date: IsoDate; price: Decimal }[] {
  let [date, walk] = [FIRST_DAY, 0];
  return daily.map((shock) => {
    date = addBusinessDays(date, -1);
    walk += shock;
    return { date, price: priceAt(walk) };
  });
}

/** A price for each of the story's days, in order. */
export function byDay(prices: readonly Decimal[]): (date: IsoDate) => Decimal | undefined {
  const dated = new Map(prices.map((price, day) => [addBusinessDays(FIRST_DAY, day), price]));
  return (date) => dated.get(date);
}
