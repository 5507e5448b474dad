import { big, larger, type Numeric, smaller } from '@seisan/kernel';
import type Big from 'big.js';
import { CCP } from '../../books/chart';
import type { Tier } from '../../services';
import { type Allocation, paidIn, type Pot, type Rank, type Shares, type Step } from './allocator';

/** A survivor, or one of its netting accounts. All figures are whole yen. */
export interface Bearer {
  readonly id: string;
  /** Its fund requirement on the day before the period. */
  readonly requirement: Big;
  /** What earlier defaults in the period have left of its fund, and of its cap on special charges. */
  readonly fundLeft: Big;
  readonly chargeLeft: Big;
  /** Its gains in this default's own period, and what other defaults of the same days have left of them. */
  readonly gains: Big;
  readonly gainsLeft: Big;
  /** JGB-29(2): set if it has defaulted since, to what it had by then put up for its charges. */
  readonly secured?: Big;
  readonly missedBid: boolean;
  readonly winner: boolean;
  /** JGB-22: what winning has moved to the back of the queue, and the part of that from stage two. */
  readonly subordinated: Big;
  readonly subordinatedInStageTwo: Big;
  /** For a trust account: the amount of its unsettled trades with the defaulter (JGB-21). */
  readonly trustTrades?: Big;
}

/** All that stands behind one service's loss, once the defaulter's own resources are spent. */
export interface Means {
  /** By tier: the reserves, and what the clearing house can claim from outside. */
  readonly held: Readonly<Partial<Record<Tier, Numeric>>>;
  readonly bearers: readonly Bearer[];
  /** The present waterfall caps the special charge for listed derivatives, and not for cash products. */
  readonly uncapped?: boolean;
  /** JGB-20: the amount of all the defaulter's unsettled trades. */
  readonly allTrades?: Big;
  /** SEC-79-3: the service's whole loss, and by requester the part that stems from its futures. */
  readonly crossMargin?: { readonly loss: Big; readonly parts: Shares };
}

export function limitsOf(bearers: readonly Bearer[], limit: (bearer: Bearer) => Numeric): Shares {
  return new Map(bearers.map((bearer) => [bearer.id, larger(limit(bearer), 0)]));
}

export function rankOf(bearers: readonly Bearer[], limit: (bearer: Bearer) => Numeric): Rank {
  return { limits: limitsOf(bearers, limit) };
}

/** Pro rata to their requirements, and within these limits. */
export function byRequirement(bearers: readonly Bearer[], limit: (bearer: Bearer) => Numeric): Rank {
  return { limits: limitsOf(bearers, limit), key: limitsOf(bearers, ({ requirement }) => requirement) };
}

export function only(tier: Tier, ...ranks: Rank[]): Step {
  return { pots: [{ tier, ranks }] };
}

/** What is left of a sum that the clearing house holds. */
export function heldPot(tier: Tier, { held }: Means, soFar: Allocation): Pot {
  return {
    tier,
    ranks: [{ limits: new Map([[CCP, big(held[tier] ?? 0).minus(paidIn(soFar, tier, CCP))]]) }],
  };
}

/** JGB-25: those who missed a bid, then the others, and last what the winners have had subordinated. */
export function byConduct(bearers: readonly Bearer[], cap: (bearer: Bearer) => Big): Rank[] {
  const others = bearers.filter(({ missedBid }) => !missedBid);
  return [
    rankOf(
      bearers.filter(({ missedBid }) => missedBid),
      cap,
    ),
    rankOf(others, (bearer) => cap(bearer).minus(bearer.subordinated)),
    rankOf(others, (bearer) => smaller(cap(bearer), bearer.subordinated)),
  ];
}
