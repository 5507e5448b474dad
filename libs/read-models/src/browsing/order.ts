import { compareText, malformed, OWN_RULE, reject, type Rejection } from '@seisan/kernel';

/** Values of a field from `least`, and before `beyond`. */
export interface Span {
  readonly field: string;
  readonly least?: string;
  readonly beyond?: string;
}

/** By a field, and among equals by the list's own key. An item that lacks the field counts as the least. */
export interface Order {
  readonly field: string;
  readonly isNumber: boolean;
  readonly isDescending: boolean;
}

/** Where an item stands in an order. */
export type Rank = readonly [value: string | number, key: string];

/** The most items that are sorted without an index. */
export const MAX_SORTED = 50_000;

export const LEAST_NUMBER = -1e300;

/** A rank goes into a cursor, and so into a URL. Texts that agree this far count as equal. No indexed field is longer. */
const CHARACTERS_COMPARED = 256;

export function rankOf({ field, isNumber }: Order, key: string, item: object): Rank {
  const value = (item as Record<string, string | number | boolean | undefined>)[field];
  return [isNumber ? Number(value ?? LEAST_NUMBER) : String(value ?? '').slice(0, CHARACTERS_COMPARED), key];
}

export function compareRanks({ isDescending }: Order, [a, aKey]: Rank, [b, bKey]: Rank): number {
  const byValue = typeof a === 'number' ? a - Number(b) : compareText(a, String(b));
  return (byValue || compareText(aKey, bKey)) * (isDescending ? -1 : 1);
}

/** A page's cursor holds its last item's rank, as JSON. */
export function readRank(after: string): Rank | undefined {
  if (after === '') return undefined;
  try {
    const [value, key] = JSON.parse(after) as unknown[];
    if ((typeof value === 'string' || typeof value === 'number') && typeof key === 'string')
      return [value, key];
  } catch {
    // It is refused below.
  }
  throw malformed([{ field: 'cursor', message: 'must be the `next` of an earlier page in the same order' }]);
}

export function tooManyToSort({ field }: Order): Rejection {
  const detail = `At most ${MAX_SORTED} items can be sorted by ${field}. Narrow the list with a filter or a range of dates.`;
  return reject('too-many-to-sort', OWN_RULE, detail, { sort: field, limit: MAX_SORTED });
}
