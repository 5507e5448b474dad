import { big, entryOf, type Numeric, proRata, smaller, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import type { Tier } from '../../services';

/** Whole yen, by payer. */
export type Shares = ReadonlyMap<string, Big>;

/** Payers who stand level with each other. They pay pro rata to their limits, and no more than them. */
export interface Rank {
  readonly limits: Shares;
  /** The limits are only the key, and the rank takes all that reaches it. */
  readonly uncapped?: boolean;
  /** Pro rata to this and not to the limits. What one cannot bear goes to the others by the same key (COM-26(1)b). */
  readonly key?: Shares;
  /** Not pro rata, but from whoever's limit is the highest fraction of this figure down (JGB-26). */
  readonly levelledOn?: Shares;
}

/** One tier's money. A rank is touched only when the one before it is spent. */
export interface Pot {
  readonly tier: Tier;
  readonly ranks: readonly Rank[];
}

export interface Step {
  /** Drawn side by side, pro rata to what each holds. */
  readonly pots: readonly Pot[];
  /** The most that it bears, where it answers for only a part of the loss. */
  readonly upTo?: Big;
}

export interface Allocation {
  /** No payer is listed for nothing. */
  readonly tiers: ReadonlyMap<Tier, Shares>;
  readonly uncovered: Big;
}

/** Each step is laid out from the means to hand and from what the steps before it have taken. */
export type Waterfall<Means> = readonly ((means: Means, soFar: Allocation) => Step)[];

export function paidIn({ tiers }: Allocation, tier: Tier, payer: string): Big {
  return tiers.get(tier)?.get(payer) ?? big(0);
}

function capacityOf({ limits, uncapped }: Rank, loss: Big): Big {
  const total = sumOf(limits.values());
  return uncapped && total.gt(0) ? loss : total;
}

/** Brings the highest ratios of limit to base down to one level, at which the amount is just raised. */
function level(amount: Big, limits: Shares, bases: Shares): Shares {
  const ranked = [...limits]
    .filter(([, limit]) => limit.gt(0))
    .map(([id, limit]) => ({ id, limit, base: bases.get(id) ?? limit }))
    .sort((a, b) => b.limit.times(a.base).cmp(a.limit.times(b.base)));
  let kept = amount.neg();
  let base = big(0);
  const reached = [];
  for (const next of ranked) {
    if (base.gt(0) && kept.times(next.base).gte(next.limit.times(base))) break;
    kept = kept.plus(next.limit);
    base = base.plus(next.base);
    reached.push(next);
  }
  const keeps = proRata(kept, new Map(reached.map(({ id, base }) => [id, base])));
  return new Map(reached.map(({ id, limit }) => [id, limit.minus(keeps.get(id) ?? 0)]));
}

/** Those whom the key would take past their limits pay those, in turn, and the others share what is left. */
function byKey(amount: Big, limits: Shares, key: Shares): Shares {
  const open = new Map(
    [...limits].filter(([, limit]) => limit.gt(0)).map(([id, limit]) => [id, key.get(id) ?? limit]),
  );
  const spent = new Map<string, Big>();
  for (let left = amount; ;) {
    const total = sumOf(open.values());
    const full = [...limits].filter(([id, limit]) => open.get(id)?.times(left).gt(limit.times(total)));
    if (full.length === 0) return new Map([...spent, ...proRata(left, open)]);
    for (const [id, limit] of full) {
      spent.set(id, limit);
      open.delete(id);
      left = left.minus(limit);
    }
  }
}

function sharesOf(amount: Big, { limits, key, levelledOn }: Rank): Shares {
  if (levelledOn) return level(amount, limits, levelledOn);
  return key ? byKey(amount, limits, key) : proRata(amount, limits);
}

function* draw({ ranks }: Pot, amount: Big): Generator<[payer: string, share: Big]> {
  let left = amount;
  for (const rank of ranks) {
    const taken = smaller(left, capacityOf(rank, left));
    if (taken.eq(0)) continue;
    yield* sharesOf(taken, rank);
    left = left.minus(taken);
  }
}

/** The one allocator. The shares and what is uncovered sum to the loss, which is whole yen. */
export function allocate<Means>(waterfall: Waterfall<Means>, means: Means, loss: Numeric): Allocation {
  const tiers = new Map<Tier, Map<string, Big>>();
  let uncovered = big(loss);
  for (const stepFor of waterfall) {
    if (uncovered.eq(0)) break;
    const { pots, upTo = uncovered } = stepFor(means, { tiers, uncovered });
    const wanted = smaller(upTo, uncovered);
    const capacities = new Map(
      pots.map(({ tier, ranks }) => [tier, sumOf(ranks.map((rank) => capacityOf(rank, wanted)))]),
    );
    const borne = smaller(wanted, sumOf(capacities.values()));
    const byPot = proRata(borne, capacities);
    for (const pot of pots) {
      for (const [payer, share] of draw(pot, byPot.get(pot.tier) ?? big(0))) {
        if (share.eq(0)) continue;
        const shares = entryOf(tiers, pot.tier, () => new Map<string, Big>());
        shares.set(payer, share.plus(shares.get(payer) ?? 0));
      }
    }
    uncovered = uncovered.minus(borne);
  }
  return { tiers, uncovered };
}
