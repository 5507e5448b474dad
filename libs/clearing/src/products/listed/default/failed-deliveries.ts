import { compareText, entryOf, roundHalfUp, SeededDraws } from '@seisan/kernel';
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

/**
 * By each participant's opposite deliveries, with the lots that it had on both sides. Those were never instructed, so
 * nobody loses more than it has open, and the others share the excess.
 */
function shareAmong(
  state: WithListed,
  opposite: readonly GoodsDelivery[],
  lots: number,
  seed: string,
): GoodsDelivery[] {
  const byParticipant = new Map<string, GoodsDelivery[]>();
  for (const each of opposite) entryOf(byParticipant, each.participant, () => []).push(each);
  const offsetting = new Map(
    Object.entries(state.closeOuts.offsettingLots.get(opposite[0]?.series.instrument ?? '') ?? {}),
  );
  const gross = new Map(
    Array.from(byParticipant, ([id, its]) => [id, lotsIn(its) + (offsetting.get(id) ?? 0)]),
  );
  const shares = [...shareHalfUp(Math.min(lots, lotsIn(opposite)), gross, seed)];
  const spent = shares.flatMap(([id, share]) =>
    share > lotsIn(byParticipant.get(id) ?? []) ? (byParticipant.get(id) ?? []) : [],
  );
  if (spent.length > 0)
    return [...spent, ...shareAmong(state, without(opposite, spent), lots - lotsIn(spent), seed)];
  return shares.flatMap(([id, share]) => firstLots(byParticipant.get(id) ?? [], share));
}

/** What becomes of a defaulter's deliveries that no auction has sold. */
export interface Endings {
  /** Those that end now, and as many lots of the other side. */
  readonly failed: GoodsDelivery[];
  readonly survivors: GoodsDelivery[];
  readonly defaulters: GoodsDelivery[];
  /** Those that face another defaulter's, which may yet find a bid. They end when that auction fails too. */
  readonly waiting: GoodsDelivery[];
}

/** Matching is part of a close, so a default on that very day came before it. */
function wasMatched(state: WithListed, { participant, matchedOn }: GoodsDelivery): boolean {
  return matchedOn !== undefined && matchedOn < caseOf(state, participant).declaredOn;
}

/**
 * They fall on the matched party, if they were matched before the default and it has not settled; then on other
 * defaulters that have nobody to face; and last on all the survivors pro rata. Some are left if too few are open.
 */
export function endingsOf(state: WithListed, unsold: readonly GoodsDelivery[], seed: string): Endings {
  const endings: Endings = { failed: [], survivors: [], defaulters: [], waiting: [] };
  const [first] = unsold;
  if (!first) return endings;
  const inDefault = ({ participant }: GoodsDelivery): boolean =>
    participantNamed(state, participant).status === 'defaulted';
  let opposite = deliveriesIn(state, first.series.instrument).filter(({ side }) => side !== first.side);
  let left = [...unsold];
  const setAgainst = (own: readonly GoodsDelivery[], others: readonly GoodsDelivery[]): void => {
    let rest = own;
    for (const other of firstLots(others, lotsIn(own))) {
      const its = firstLots(rest, other.lots);
      const waits = inDefault(other) && !state.closeOuts.unsoldDeliveries.has(other.id);
      (waits ? endings.waiting : endings.failed).push(...its);
      if (!waits) (inDefault(other) ? endings.defaulters : endings.survivors).push(other);
      [rest, left, opposite] = [without(rest, its), without(left, its), without(opposite, [other])];
    }
  };

  for (const own of unsold.filter((each) => wasMatched(state, each)))
    setAgainst(
      [own],
      opposite.filter(({ match }) => match === own.match),
    );
  // One that won the other defaulter's side at auction has taken its place, though it has no match.
  setAgainst(
    left.filter(({ id }) => state.closeOuts.unsoldDeliveries.has(id)),
    opposite.filter(({ match }) => match === undefined),
  );
  const survivorsMatches = new Set(
    deliveriesIn(state, first.series.instrument)
      .filter((each) => !inDefault(each))
      .map(({ match }) => match),
  );
  setAgainst(
    left,
    opposite.filter(
      (each) =>
        inDefault(each) &&
        each.participant !== first.participant &&
        !(wasMatched(state, each) && survivorsMatches.has(each.match)),
    ),
  );
  setAgainst(
    left,
    shareAmong(
      state,
      opposite.filter((each) => !inDefault(each)),
      lotsIn(left),
      seed,
    ),
  );
  return endings;
}
