import { big, type Decimal, decimal, entryOf, floor, SeededDraws, sumOf } from '@seisan/kernel';
import { drawLots, proRataByLot } from '../by-lot';
import type { Offering, Step } from './state';

export interface Award<Bid extends Step> {
  /** Best price first, each bid with the units that it won, at its own price. */
  readonly fills: readonly Bid[];
  /** The sum of price times units. */
  readonly cost: Decimal;
  readonly unfilled: number;
}

export function unitsIn(steps: readonly Pick<Step, 'units'>[]): number {
  return steps.reduce((total, { units }) => total + units, 0);
}

export function costOf(steps: readonly Step[]): Decimal {
  return decimal(sumOf(steps.map(({ price, units }) => big(price).times(units))));
}

/** JGB-9(5), 13(4): whole shares by size. What is left goes a unit each, by lot, to those that lost a fraction. */
function shareBySize<Bid extends Step>(tied: readonly Bid[], left: number, draws: SeededDraws): Bid[] {
  const shares = proRataByLot(
    left,
    tied.map(({ units }) => units),
    floor,
    draws,
  );
  return tied.map((bid, place) => ({ ...bid, units: shares[place] ?? 0 }));
}

/** JGB-5-5(4). */
function largerFirst<Bid extends Step>(tied: readonly Bid[], available: number, draws: SeededDraws): Bid[] {
  let left = available;
  return drawLots(tied, draws)
    .sort((a, b) => b.units - a.units)
    .map((bid) => {
      const units = Math.min(bid.units, left);
      left -= units;
      return { ...bid, units };
    });
}

/** Fills an offering from the best price on. The same bids, in the same order, and seed give the same award. */
export function award<Bid extends Step>(offering: Offering, bids: readonly Bid[], seed: string): Award<Bid> {
  const byPrice = new Map<Decimal, Bid[]>();
  for (const bid of bids) entryOf(byPrice, decimal(bid.price), () => []).push(bid);
  const direction = offering.best === 'lowest' ? 1 : -1;
  const breakTie = offering.ties === 'pro-rata' ? shareBySize : largerFirst;

  const fills: Bid[] = [];
  let unfilled = offering.units;
  for (const [, tied] of [...byPrice].sort(([a], [b]) => direction * big(a).cmp(b))) {
    if (unfilled === 0) break;
    const won = unitsIn(tied) <= unfilled ? tied : breakTie(tied, unfilled, new SeededDraws(seed));
    fills.push(...won.filter(({ units }) => units > 0));
    unfilled -= unitsIn(won);
  }
  return { fills, cost: costOf(fills), unfilled };
}
