import type { Decimal, IsoDate, Numeric } from '@seisan/kernel';
import type { Edition, Service, Tier, WaterfallName } from '../services';

/** Yen. */
export type ByService = Readonly<Partial<Record<Service, Decimal>>>;

export const CASE_STATUSES = ['open', 'determined', 'allocated', 'resolved'] as const;
type CaseStatus = (typeof CASE_STATUSES)[number];

/** What is fixed on the day of a default, because the rules look back to it. */
export interface CaseFacts {
  /** A participant defaults once, so its id is also the case's. */
  readonly defaulter: string;
  readonly declaredOn: IsoDate;
  /** The first day of the earliest default period that it falls in. */
  readonly periodFrom: IsoDate;
  /** By waterfall: the first day of that business's period. The first release had one period for all. */
  readonly periods?: Readonly<Partial<Record<WaterfallName, IsoDate>>>;
  /** Of the securities waterfall. 2011 unless given. */
  readonly edition?: Edition;
  /** Those that the defaulter was qualified for. */
  readonly services: readonly Service[];
  /** By service: the others that were qualified for it. */
  readonly survivors: Readonly<Partial<Record<Service, readonly string[]>>>;
  /** COM-23(1): the house account's margin requirement. */
  readonly houseMargin: ByService;
  /** COM-23(2): likewise, for each customer account that held more than one commodity qualification. */
  readonly customerMargin?: Readonly<Record<string, ByService>>;
  /** JGB-29(2): by earlier defaulter, what it had paid or deposited towards its charges for that one's loss. */
  readonly securedCharges?: Readonly<Record<string, Decimal>>;
  /** JGB-38: by netting account, the margin by which its participant's fund is divided. */
  readonly nettingAccounts: Readonly<Record<string, Decimal>>;
  /** SEC-79-3: by swap account of the defaulter's, the survivor's account whose futures it cross-margined. */
  readonly crossMargined: Readonly<Record<string, string>>;
}

export interface AuctionConduct {
  readonly defaulter: string;
  readonly service: Service;
  /** Each id here is a participant's or, for OTC JGBs, may be a netting account's. */
  readonly applied: readonly string[];
  /** Those that applied and then did not bid. */
  readonly missedBid: readonly string[];
  /** By winner: its fraction, from 0 to 1, of the risk that was auctioned. */
  readonly wonShares: Readonly<Record<string, Decimal>>;
  /** Set for an OTC JGB auction of the second stage (JGB-22(2)). */
  readonly secondStage?: boolean;
  /** Absent for one that is only supposed. */
  readonly heldOn?: IsoDate;
}

export interface OriginalTrades {
  readonly defaulter: string;
  /** Yen: all the defaulter's unsettled OTC JGB trades as they were novated, without rewinds and unwinds. */
  readonly total: Decimal;
  /** For every survivor's trust account, the part of that which it was the other party to, be it "0". */
  readonly trustAccounts: Readonly<Record<string, Decimal>>;
}

/** Yen that one of the defaulter's accounts would lose beyond what is booked; negative for a gain. */
export interface FurtherLoss {
  readonly account: string;
  readonly service: Service;
  readonly loss: Numeric;
  /** SEC-79-3: the part of that which is on cross-margined futures. */
  readonly onFutures?: Numeric;
}

/** What one payer has borne of one service's loss in one tier. */
export interface Charge {
  readonly service: Service;
  readonly tier: Tier;
  /** A survivor's house or netting account, or `CCP`. */
  readonly payer: string;
  readonly amount: Decimal;
}

export interface DefaultCase extends CaseFacts {
  status: CaseStatus;
  /** Whether the loss as last determined may yet change. */
  provisional: boolean;
  readonly auctions: AuctionConduct[];
  /** In words: the steps of the close-out that leave no trace in its books, and keep it from being lifted. */
  readonly steps: Set<string>;
  originalTrades?: OriginalTrades;
  /** The day on which its loss was first final, which is the last whose gains count. */
  finalOn?: IsoDate;
  /** By waterfall, account and day: variation received less variation paid since the default. */
  readonly gains: Map<WaterfallName, Map<string, Map<IsoDate, Decimal>>>;
  /** It was allocated before its last day had closed, so its charge on gains is yet to be trued up. */
  awaitsGains?: boolean;
  /** SEC-79-3: by swap account, what the futures that passed to it have made since, or if negative lost. */
  readonly futuresResults: Map<string, Decimal>;
  /** What its own deposits meet, as last determined, and the part of that used before its loss was reopened. */
  ownResources: ByService;
  usedBefore: ByService;
  /** Yen: what it is expected to be charged for earlier defaults, and its estate is held for. */
  shareToCome: Decimal;
  /** SEC-78(3), (4): by tier, what others hold or have promised towards the loss. */
  readonly outsideCover: Map<Tier, ByService>;
  /** What the defaulter's own resources left uncovered, as last determined. */
  losses: ByService;
  /** By swap account: the part of the loss that stems from cross-margined futures. */
  crossMarginLosses: Readonly<Record<string, Decimal>>;
  /** By service, tier and payer. */
  readonly charges: Map<string, Charge>;
  /** Under the same keys: what recoveries have paid back. */
  readonly repaid: Map<string, Decimal>;
  /** What the latest recovery has to share out, and what stood repaid before it. */
  lastRecovery?: { readonly recovered: ByService; readonly repaidBefore: ReadonlyMap<string, Decimal> };
  /** How many of its steps could have given instructions, so that each step's have their own ids. */
  round: number;
}

/** 破綻処理単位期間: each business has its own, and caps run over all the defaults in one. */
export interface DefaultPeriod {
  readonly from: IsoDate;
  readonly until: IsoDate;
  /** The businesses that it is for. */
  readonly waterfalls: readonly WaterfallName[];
  /** JGB-22-2: the funds have been called back up. */
  readonly toppedUp?: boolean;
}

/** Yen that a survivor has been asked to pay, because its deposits did not hold it in cash. */
export interface UnpaidShare {
  readonly instruction: string;
  readonly fund: Decimal;
  readonly charges: Decimal;
}

export interface ProposedDefault {
  readonly participant: string;
  readonly reason: string;
  readonly reference: string;
  /** The token that proposed it, which cannot also approve it. */
  readonly proposedBy: string;
}

export interface DefaultsState {
  readonly proposals: Map<string, ProposedDefault>;
  /** By defaulter. A resolved case stays, since a recovery can come years later. */
  readonly cases: Map<string, DefaultCase>;
  /** Those that are running. */
  readonly periods: Map<WaterfallName, DefaultPeriod>;
  /** By account: the last day on which it brought a debt from a defaulter. It is forgotten once that is paid. */
  readonly portedDebts: Map<string, IsoDate>;
  /** By instruction: the shares of a loss that it collects. Those that have ended are dropped at the next charge. */
  readonly unpaidShares: Map<string, UnpaidShare>;
  /** JGB-33: by participant and waterfall, the highest fund figure of the period. */
  readonly fundPeaks: Map<string, Partial<Record<WaterfallName, Decimal>>>;
  /** By reserve: all that has been put back into it, of which there is a limit. */
  readonly refills: Map<string, Decimal>;
  /** By all of an id but its number, such as `AU-ALPHA`: the last number given out. */
  readonly numbered: Map<string, number>;
  /** By defaulter: an account and a participant that would take it, with a space between. */
  readonly portingOffers: Map<string, Set<string>>;
}

export function noDefaults(): DefaultsState {
  return {
    proposals: new Map(),
    cases: new Map(),
    periods: new Map(),
    portedDebts: new Map(),
    unpaidShares: new Map(),
    fundPeaks: new Map(),
    refills: new Map(),
    numbered: new Map(),
    portingOffers: new Map(),
  };
}
