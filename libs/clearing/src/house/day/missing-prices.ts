import { reject, type Rejection } from '@seisan/kernel';

const MAX_NAMED = 50;

/** A refusal is journalled, so its list has a limit too. */
const MAX_LISTED = 1000;

const FINAL = 'the final price of ';

export const finalPriceOf = (underlying: string): string => FINAL + underlying;

/**
 * Names the prices that are wanted, after the words that say what for, and counts them all. Final prices are in no
 * daily file and must each be looked up, so they come first and are never left out of the sentence.
 */
export function refuseIfAnyMissing(
  prices: Iterable<string>,
  rule: string,
  lead: string,
): Rejection | undefined {
  const all = [...new Set(prices)].sort();
  if (all.length === 0) return undefined;
  const finals = all.filter((price) => price.startsWith(FINAL));
  const missing = [...finals, ...all.filter((price) => !price.startsWith(FINAL))].slice(0, MAX_LISTED);
  const named = missing.slice(0, finals.length + MAX_NAMED);
  const more = all.length > named.length ? `, and ${all.length - named.length} more` : '';
  return reject('price-missing', rule, `${lead}: ${named.join(', ')}${more}.`, {
    missing,
    count: all.length,
  });
}
