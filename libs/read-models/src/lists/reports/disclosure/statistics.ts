import { big, entryOf, larger, type Numeric, roundHalfUp, sumOf } from '@seisan/kernel';

export const peak = (values: readonly Numeric[]): Big => values.reduce<Big>(larger, big(0));

export const mean = (values: readonly Numeric[], places = 0): Big =>
  roundHalfUp(sumOf(values).div(Math.max(values.length, 1)), places);

export const percent = (part: Numeric, whole: Numeric): Big =>
  roundHalfUp(big(part).times(100).div(whole), 2);

/** In the order of the keys. */
export function totalsBy<T>(
  items: Iterable<T>,
  keyOf: (item: T) => string,
  valueOf: (item: T) => Numeric,
): Map<string, Big> {
  const groups = new Map<string, Numeric[]>();
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(valueOf(item));
  return new Map([...groups.keys()].sort().map((key) => [key, sumOf(groups.get(key) ?? [])]));
}

export function sumOfLargest(howMany: number, amounts: Iterable<Numeric>): Big {
  return sumOf(
    Array.from(amounts, big)
      .sort((a, b) => b.cmp(a))
      .slice(0, howMany),
  );
}

/** Percent, or nothing where there is no total to have a share of. */
export function shareOfLargest(howMany: number, amounts: ReadonlyMap<string, Numeric>): Big[] {
  const total = sumOf(amounts.values());
  return total.eq(0) ? [] : [percent(sumOfLargest(howMany, amounts.values()), total)];
}
