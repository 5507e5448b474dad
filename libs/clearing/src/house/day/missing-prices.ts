import { reject, type Rejection } from '@seisan/kernel';

const MAX_NAMED = 50;

/** Names the first few of the prices that are wanted, after the words that say what for, and counts them all. */
export function refuseIfAnyMissing(
  prices: Iterable<string>,
  rule: string,
  lead: string,
): Rejection | undefined {
  const all = [...new Set(prices)].sort();
  if (all.length === 0) return undefined;
  const missing = all.slice(0, MAX_NAMED);
  return reject('price-missing', rule, `${lead}: ${missing.join(', ')}.`, { missing, count: all.length });
}
