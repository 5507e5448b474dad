import type { Decimal, IsoDate, TokyoTime } from '@seisan/kernel';
import type { Leg } from '../leg';

export const JGB_AUCTION_KINDS = ['jgb-basket', 'jgb-stage-one', 'jgb-stage-two'] as const;
export type JgbAuctionKind = (typeof JGB_AUCTION_KINDS)[number];

/** What stands behind one lot of an auction. */
export interface JgbLot {
  readonly lot: string;
  /** The defaulter's netting account that it comes from. */
  readonly account: string;
  readonly units: number;
  /** The bonds or basket legs of one unit, earliest first. */
  readonly legs: readonly Leg[];
  /** Yen: the margin that the whole lot would need alone, and at least 1. */
  readonly risk: Decimal;
}

export interface Offer {
  readonly auction: string;
  readonly kind: JgbAuctionKind;
  readonly lots: readonly JgbLot[];
}

/** JGB-30, 31: yen, for one survivor. */
export interface ChargeDeposit {
  /** What it had to keep deposited already, for other defaults. */
  readonly earlier: Decimal;
  /** Its charges in tiers 3 and 4. */
  readonly charge: Decimal;
  /** The part of them beyond its margin. */
  readonly excess: Decimal;
}

export interface ProvisionalAward {
  readonly heldOn: IsoDate;
  readonly deadline: TokyoTime;
  /** By participant. */
  readonly deposits: Readonly<Record<string, ChargeDeposit>>;
}

export const JGB_AUCTION_FAILURES = [
  'too-few-bids',
  'loss-too-large',
  'deposits-not-made',
  'winner-defaulted',
] as const;

export interface Verdict {
  /** By lot: the units whose award stands. */
  readonly awarded: Readonly<Record<string, number>>;
  /** Why some or all do not. */
  readonly failure?: (typeof JGB_AUCTION_FAILURES)[number];
  /** The first day on which this kind of auction may be held again. */
  readonly rerunOn?: IsoDate;
  /** JGB-15: it leads to consultation. */
  readonly consult?: boolean;
}

export interface JgbCloseOut {
  /** The latest auction's. It is left behind by one that is cancelled. */
  offer?: Offer;
  provisional?: ProvisionalAward;
  /** From when it is reached until it has been carried out. */
  verdict?: Verdict;
  stageOneHeld?: boolean;
  /** For each kind of auction that has been void. */
  readonly reruns: Partial<Record<JgbAuctionKind, IsoDate>>;
  /** The last day of a consultation that is under way. */
  consultingUntil?: IsoDate;
}
