import { type Decimal, negate, type RunningTotal, addToTotal } from './decimal';

/**
 * One line of a double entry: `amount` of `asset` (a currency or an instrument) goes into `owner`'s balance
 * in `book`. A tuple, because the journal holds tens of millions of them. `origin` says what an amount arose in,
 * where a book gathers amounts of several kinds.
 */
export type Posting = readonly [book: string, owner: string, asset: string, amount: Decimal, origin?: string];

export type Place = readonly [book: string, owner: string];

/** The two postings that take an amount out of one place and put it in another. */
export function move(amount: Decimal, asset: string, from: Place, to: Place): Posting[] {
  if (amount === '0') return [];
  return [
    [from[0], from[1], asset, negate(amount)],
    [to[0], to[1], asset, amount],
  ];
}

/** The first asset whose postings do not sum to zero, if there is one. */
export function unbalancedAsset(postings: readonly Posting[]): string | undefined {
  const totals = new Map<string, RunningTotal>();
  for (const [, , asset, amount] of postings) totals.set(asset, addToTotal(totals.get(asset) ?? 0, amount));
  for (const [asset, total] of totals) if (total !== 0 && total !== '0') return asset;
  return undefined;
}
