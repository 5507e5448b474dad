import type { DomainEvent } from '@seisan/kernel';
import { participantOf } from '../../../house/membership/members';
import { defineEvent, type WithListed } from '../define';
import type { Position } from '../positions';
import { productOf } from '../series';
import { Series } from '../terms';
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

export const OffsettingLotsNoted = defineEvent<{ instrument: string; lots: Record<string, number> }>({
  type: 'OffsettingLotsNoted',
  summary: 'The lots that each participant held on both sides when a commodity month went to delivery.',
  audience: 'confidential',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ closeOuts: { goodsMatches, offsettingLots }, listed }, { instrument, lots }) {
    const matched = new Set(Array.from(goodsMatches.values(), ({ series }) => series.instrument));
    for (const month of offsettingLots.keys())
      if (!matched.has(month) && !listed.series.has(month)) offsettingLots.delete(month);
    offsettingLots.set(instrument, lots);
  },
});

/** An account's two sides are netted before they are matched, but COM-21(1)(1) counts both. */
export function noteOffsettingLots(
  state: WithListed,
  series: Series,
  positions: readonly Position[],
): DomainEvent[] {
  const lots = new Map<string, number>();
  for (const { account, long, short } of productOf(series).settlesIn === 'goods' ? positions : []) {
    const { id } = participantOf(state, account);
    if (Math.min(long, short) > 0) lots.set(id, (lots.get(id) ?? 0) + Math.min(long, short));
  }
  return lots.size > 0
    ? [OffsettingLotsNoted({ instrument: series.instrument, lots: Object.fromEntries(lots) })]
    : [];
}
