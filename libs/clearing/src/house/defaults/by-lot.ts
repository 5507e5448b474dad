import { big, type SeededDraws, sumOf } from '@seisan/kernel';
import type Big from 'big.js';

/** 抽選: the items in an order drawn by lot. */
export function drawLots<T>(items: readonly T[], draws: SeededDraws): T[] {
  return items
    .map((item) => ({ item, ticket: draws.fraction() }))
    .sort((a, b) => a.ticket - b.ticket)
    .map(({ item }) => item);
}

/**
 * Pro rata where a rule settles the remainder by lot, and not by its size. Each share is rounded, and then some of
 * those that were rounded the wrong way gain or lose one, until the shares sum to the total.
 */
export function proRataByLot(
  total: number,
  weights: readonly number[],
  round: (exact: Big) => Big,
  draws: SeededDraws,
): number[] {
  const totalWeight = sumOf(weights);
  const shares = weights.map((weight) => {
    const exact = big(total).times(weight).div(totalWeight);
    return { exact, whole: round(exact).toNumber() };
  });
  const missing = shares.reduce((left, { whole }) => left - whole, total);
  const roundedAgainst = shares.filter(({ exact, whole }) => exact.cmp(whole) === Math.sign(missing));
  for (const share of drawLots(roundedAgainst, draws).slice(0, Math.abs(missing)))
    share.whole += Math.sign(missing);
  return shares.map(({ whole }) => whole);
}
