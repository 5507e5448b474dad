import type { Decimal, Figures, TokyoTime } from '@seisan/kernel';
import type { Qualification } from '../../services';

export const BEST_PRICES = ['lowest', 'highest'] as const;
export const TIE_BREAKS = ['pro-rata', 'larger-bid'] as const;

/** All that deciding the winners needs to know of what is on offer. */
export interface Offering {
  readonly units: number;
  readonly best: (typeof BEST_PRICES)[number];
  /** At the last price accepted: shared by size (JGB-9(5)), or the larger bid first (JGB-5-5(4)). Then by lot. */
  readonly ties: (typeof TIE_BREAKS)[number];
}

export interface Lot extends Offering {
  /** Unique in its auction. */
  readonly lot: string;
  /** Shown to all who may bid: what one unit is, and what its price means. */
  readonly description: string;
  /** What the winner takes on. Where bidders must apply, only those that have are shown it (JGB-8(3)). */
  readonly details?: Figures;
  /** The defaulter's account that it comes from, which no bidder is shown. */
  readonly account?: string;
  readonly lowestPrice?: Decimal;
  readonly highestPrice?: Decimal;
  /** Every price is a whole multiple of it. */
  readonly priceStep?: Decimal;
}

export interface AuctionTerms {
  /** Says which command awards it. */
  readonly kind: string;
  /** The article that its refusals cite. */
  readonly rule: string;
  readonly defaulter: string;
  readonly service: Qualification;
  /** The participants that may bid. */
  readonly bidders: readonly string[];
  /** JGB-8: whether a bidder must apply first. One that applies, asked to or not, is bound to bid. */
  readonly mustApply: boolean;
  readonly opensAt: TokyoTime;
  readonly closesAt: TokyoTime;
  readonly lots: readonly Lot[];
}

export interface Step {
  /** For one unit. */
  readonly price: Decimal;
  readonly units: number;
}

/** One participant's steps for one lot. They add up: it may win at several of its prices. */
export interface SealedBid {
  readonly participant: string;
  /** Where what it wins is booked. */
  readonly account: string;
  readonly steps: readonly Step[];
}

export interface Auction extends AuctionTerms {
  readonly auction: string;
  closesAt: TokyoTime;
  readonly applicants: string[];
  /** By lot and participant. */
  readonly bids: Map<string, Map<string, SealedBid>>;
  /** Set when the bids are opened. */
  opening?: BidOpening;
}

export interface BidOpening {
  /** Of every draw by lot. */
  readonly seed: string;
  /** Bidders that could no longer clear by then, whose bids do not count. */
  readonly disqualified: readonly string[];
  /** Lots that go to nobody, whatever was bid for them. */
  readonly withdrawn?: readonly string[];
}

/** By id, until they end. */
export type Auctions = Map<string, Auction>;
