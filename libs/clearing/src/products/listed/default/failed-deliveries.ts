import { compareText, roundHalfUp, SeededDraws } from '@seisan/kernel';
import { proRataByLot } from '../../../house/defaults/by-lot';
import { caseOf } from '../../../house/defaults/case';
import { participantNamed } from '../../../house/membership/members';
import { isOpenSecurities, type OpenSecurities } from '../../../house/settlement/open-instructions';
import { quantityLeft } from '../../../house/settlement/state';
import type { WithListed } from '../define';
import { productOf } from '../series';
import type { Deliverable } from '../state';
import type { Closure, GoodsMatch } from './state';

/** COM-21(1), (3): whose deliveries end when a defaulter cannot make or take its own. */

export interface GoodsDelivery extends Deliverable, Partial<Pick<GoodsMatch, 'match' | 'matchedOn'>> {
  readonly open: OpenSecurities;
  readonly id: string;
  readonly participant: string;
  readonly account: string;
  readonly side: 'buy' | 'sell';
  readonly lots: number;
}

/** A delivery that a fail or an auction has made has no match, and is taken to be of the commodity's latest month. */
export function goodsDeliveryOf(
  { closeOuts, listed }: WithListed,
  open: OpenSecurities,
): GoodsDelivery | undefined {
  const { id, kind, participant, account, instrument, direction } = open.instruction;
  const terms = closeOuts.goodsMatches.get(id) ?? listed.deliverables.get(instrument);
  if (!terms || kind !== 'gross' || account === undefined || productOf(terms.series).settlesIn !== 'goods')
    return undefined;
  const lots = quantityLeft(open.instruction) / terms.quantityPerLot;
  return { ...terms, open, id, participant, account, side: direction === 'collect' ? 'buy' : 'sell', lots };
}

/** Those of one month that are still open, in order of id. */
export function deliveriesIn(state: WithListed, instrument: string): GoodsDelivery[] {
  return [...state.settlement.instructions.values()]
    .filter(isOpenSecurities)
    .flatMap((open) => goodsDeliveryOf(state, open) ?? [])
    .filter(({ series, lots }) => series.instrument === instrument && Number.isInteger(lots))
    .sort((a, b) => compareText(a.id, b.id));
}

export function lotsIn(items: readonly { readonly lots: number }[]): number {
  return items.reduce((total, { lots }) => total + lots, 0);
}

/** So many lots, from the first of these deliveries on. */
export function firstLots(deliveries: readonly GoodsDelivery[], lots: number): GoodsDelivery[] {
  let left = lots;
  return deliveries.flatMap((delivery) => {
    const taken = Math.min(delivery.lots, left);
    left -= taken;
    return taken > 0 ? { ...delivery, lots: taken } : [];
  });
}

export function without(
  deliveries: readonly GoodsDelivery[],
  taken: readonly GoodsDelivery[],
): GoodsDelivery[] {
  const gone = new Map<string, number>();
  for (const { id, lots } of taken) gone.set(id, (gone.get(id) ?? 0) + lots);
  return deliveries
    .map((each) => ({ ...each, lots: each.lots - (gone.get(each.id) ?? 0) }))
    .filter(({ lots }) => lots > 0);
}

export function onSide(deliveries: readonly GoodsDelivery[], side: GoodsDelivery['side']): GoodsDelivery[] {
  return deliveries.filter((each) => each.side === side);
}

/** One closure for each instruction, however many parts of it are given. */
export function closuresOf(parts: readonly GoodsDelivery[], ground: Closure['ground']): Closure[] {
  const lots = new Map<string, number>();
  for (const part of parts) lots.set(part.id, (lots.get(part.id) ?? 0) + part.lots);
  return Array.from(lots, ([instruction, each]) => ({ instruction, lots: each, ground }));
}

/** COM-21(1)(1): pro rata, each share rounded half up, and then a lot added or taken away by lot until they add up. */
export function shareHalfUp(
  lots: number,
  held: ReadonlyMap<string, number>,
  seed: string,
): Map<string, number> {
  const shares = proRataByLot(lots, [...held.values()], roundHalfUp, new SeededDraws(seed));
  return new Map(Array.from(held.keys(), (id, place) => [id, shares[place] ?? 0]));
}

function shareAmong(opposite: readonly GoodsDelivery[], lots: number, seed: string): GoodsDelivery[] {
  const held = new Map<string, number>();
  for (const each of opposite) held.set(each.participant, (held.get(each.participant) ?? 0) + each.lots);
  return [...shareHalfUp(Math.min(lots, lotsIn(opposite)), held, seed)].flatMap(([participant, share]) =>
    firstLots(
      opposite.filter((each) => each.participant === participant),
      share,
    ),
  );
}

/**
 * The survivors' deliveries on which some of a defaulter's fall: the matched party's, if it was matched before the
 * default and has not settled, and otherwise everybody's pro rata. They are fewer if too few are still open.
 */
export function deliveriesHitBy(
  state: WithListed,
  failed: readonly GoodsDelivery[],
  seed: string,
): GoodsDelivery[] {
  const [first] = failed;
  if (!first) return [];
  const { declaredOn } = caseOf(state, first.participant);
  const opposite = deliveriesIn(state, first.series.instrument).filter(
    ({ side, participant }) =>
      side !== first.side && participantNamed(state, participant).status !== 'defaulted',
  );
  // Matching is part of a close, so a default on that very day came before it.
  const matched = failed
    .filter(({ matchedOn }) => matchedOn !== undefined && matchedOn < declaredOn)
    .flatMap(({ match, lots }) =>
      firstLots(
        opposite.filter((each) => each.match === match),
        lots,
      ),
    );
  return [...matched, ...shareAmong(without(opposite, matched), lotsIn(failed) - lotsIn(matched), seed)];
}
