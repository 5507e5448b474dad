import type { Decimal, IsoDate, TokyoTime } from '@seisan/kernel';
import type { Qualification } from '../../../house/services';
import type { Deliverable } from '../state';

/** One service of one defaulter. */
export interface Matter {
  readonly defaulter: string;
  readonly service: Qualification;
}

export function matterKey({ defaulter, service }: Matter): string {
  return `${defaulter} ${service}`;
}

export interface TearUpPlan extends Matter {
  readonly consultation: string;
  /** By instrument: the price at which positions would end. */
  readonly prices: Readonly<Record<string, Decimal>>;
  readonly survivors: readonly string[];
  readonly closesAt: TokyoTime;
}

export interface Consultation extends TearUpPlan {
  closesAt: TokyoTime;
  /** By participant: whether it agrees. */
  readonly answers: Map<string, boolean>;
  /** By instrument and account, once the plan is carried out: lots of the defaulter's to end there, negative if short. */
  readonly allotted: Map<string, Readonly<Record<string, number>>>;
}

/** A commodity delivery, with the month that it came from. */
export interface GoodsMatch extends Deliverable {
  readonly matchedOn: IsoDate;
  /** Its two sides have the same number, which no other match of that month has. */
  readonly match: number;
}

/** Lots of a commodity delivery that are to end at the delivery price. */
export interface Closure {
  readonly instruction: string;
  readonly lots: number;
  /** The first two are a defaulter's, and the last a survivor's. */
  readonly ground: 'offset' | 'auctioned' | 'not-replaced';
}

/** COM-21(6): what a participant may claim for a delivery that a default has cost it. */
export interface ReplacementRight extends Matter {
  readonly claim: string;
  readonly participant: string;
  /** The defaulter's account that bears it. */
  readonly chargedTo: string;
  /** Yen. */
  readonly cap: Decimal;
}

export interface CloseOutState {
  /** By matter: when an auction was last found to have left positions unsold. */
  readonly shortAuctions: Map<string, TokyoTime>;
  /** By id. */
  readonly consultations: Map<string, Consultation>;
  /** By instruction. Those that have settled are dropped at the next matching. */
  readonly goodsMatches: Map<string, GoodsMatch>;
  /** COM-21(1)(1): by month and participant, the lots that its accounts held on both sides when trading ended. */
  readonly offsettingLots: Map<string, Readonly<Record<string, number>>>;
  /** Defaulters' deliveries that an auction has not sold, and that wait for the other defaulter's. */
  readonly unsoldDeliveries: Set<string>;
  /** The commodity prices of the last close, and by account the net lots that were marked at them. */
  lastClose: {
    readonly date: IsoDate;
    readonly prices: Map<string, Decimal>;
    readonly lots: Map<string, Map<string, number>>;
  };
  /** Decided by the command in hand, and not yet carried out by its stages. */
  closures?: Matter & { readonly chargedTo: string; readonly each: readonly Closure[] };
  /** By claim, until it is decided. */
  readonly replacements: Map<string, ReplacementRight & { claimed?: Decimal }>;
}

export function noCloseOuts(): CloseOutState {
  return {
    shortAuctions: new Map(),
    consultations: new Map(),
    goodsMatches: new Map(),
    offsettingLots: new Map(),
    unsoldDeliveries: new Set(),
    lastClose: { date: '', prices: new Map(), lots: new Map() },
    replacements: new Map(),
  };
}
