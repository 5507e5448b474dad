import type { WithListed } from '../define';
import type { GoodsMatch } from './state';

/** For the `evolve` of a commodity's matching: COM-21(1) must know whom a defaulter was to deliver to, and since when. */
export function keepGoodsMatch(
  { closeOuts: { goodsMatches }, settlement }: WithListed,
  id: string,
  match: GoodsMatch,
): void {
  // The oldest are first, so this costs little however many one close matches.
  for (const [earlier, { matchedOn }] of goodsMatches) {
    if (matchedOn === match.matchedOn) break;
    if (!settlement.instructions.has(earlier)) goodsMatches.delete(earlier);
  }
  goodsMatches.set(id, match);
}
