import type { Decimal, IsoDate, TokyoTime } from '@seisan/kernel';
import type { SecuritiesDirection } from '../../house/settlement/state';
import type { NettingRun } from './runs';

/** What would have moved had a participant settled each of its trades by itself. */
export interface Turnover {
  trades: number;
  amount: Decimal;
}

export interface DvpPrice {
  readonly price: Decimal;
  readonly tradingUnit: number;
  /** Yen for one trading unit at that price, with a convertible's accrued interest. */
  readonly unitValue: Decimal;
}

export interface Claim {
  /** The net quantity to collect. Negative: to deliver. */
  readonly quantity: number;
  /** How much of it has been delivered, or allotted from deliveries. Never negative. */
  met: number;
  /** The fail that was netted into it, once a later one has taken that fail's place. */
  carried?: Fail;
}

export interface DvpIssue extends DvpPrice {
  /** By participant. */
  readonly claims: Map<string, Claim>;
}

export interface DvpParty {
  /** Yen to receive if nothing fails. Negative: to prefund. */
  expected: Decimal;
  /** The same, less the money of whatever has been rolled. */
  amount: Decimal;
  paid: Decimal;
  /** Prefunding that was not needed and is still to be returned. */
  surplus: Decimal;
  /** SEC-53 before collateral: differences, plus what it has delivered and paid, less what it has had. */
  cover: Decimal;
  /** By issue: allotted to it, and not yet released. */
  readonly ready: Map<string, number>;
}

export interface DvpDay {
  readonly date: IsoDate;
  /** Once true, nothing more is delivered and every amount is final. */
  cutOff: boolean;
  /** The cut-off, if an emergency put it off. */
  delayedUntil?: TokyoTime;
  /** A split has converted one of its issues. */
  wasSplit?: boolean;
  readonly issues: Map<string, DvpIssue>;
  readonly parties: Map<string, DvpParty>;
}

export interface AgedQuantity {
  /** The day on which it was first due. */
  readonly since: IsoDate;
  readonly quantity: number;
}

/** What a participant has failed to deliver in an issue, or is waiting to collect. */
export interface Fail {
  readonly participant: string;
  readonly instrument: string;
  readonly direction: SecuritiesDirection;
  readonly quantity: number;
  /** Yen that is carried with it. */
  readonly value: Decimal;
  /** Oldest first. */
  readonly ages: readonly AgedQuantity[];
  readonly rolledTo: IsoDate;
  /** How much of it comes from the trades of each account but the house account. */
  readonly accounts?: Readonly<Record<string, number>>;
}

export interface BuyIn {
  readonly id: string;
  readonly instrument: string;
  readonly requester: string;
  readonly failing: string;
  /** Still to be bought. */
  quantity: number;
}

export interface SlipOffer {
  readonly id: string;
  readonly instrument: string;
  readonly quantity: number;
  readonly deliverer: string;
  readonly receiver: string;
  /** The two instructions that it would settle. */
  readonly delivery: string;
  readonly collection: string;
}

export interface Deferral {
  readonly id: string;
  readonly account: string;
  readonly instrument: string;
  readonly quantity: number;
  readonly deferredOn: IsoDate;
  /** Absent in a DVP issue, where the rules set none. */
  readonly dueDate?: IsoDate;
}

export interface WhenIssuedTerms {
  readonly instrument: string;
  readonly lastTradingDay: IsoDate;
  readonly settlementDate: IsoDate;
  readonly basePrice: Decimal;
  /** The issue that is delivered. */
  readonly deliverable: string;
}

export interface WhenIssued {
  terms: WhenIssuedTerms;
  /** By account: the sum of its marks and of what it was paid or paid in a close-out, which a cancellation gives back. */
  readonly marks: Map<string, Decimal>;
}

/** What one account put into a netting, and the participant whose net holds it. */
export interface NettedAccount {
  participant: string;
  readonly holdings: Map<string, Decimal>;
}

export interface NettingRecord {
  readonly run: NettingRun;
  readonly accounts: Map<string, NettedAccount>;
  /** By participant: the accounts that its net holds or has held. */
  readonly holders: Map<string, Set<string>>;
}

/** The obligations themselves are balances: see `obligations.ts`. */
export interface CashState {
  /** By obligation book and participant. */
  readonly turnover: Map<string, Map<string, Turnover>>;
  /** Today's, and any earlier one in which a receiver has yet to pay. */
  readonly dvpDays: Map<IsoDate, DvpDay>;
  /** Those that have yet to settle and hold more than house accounts, by the start of their instructions' ids. */
  readonly nettings: Map<string, NettingRecord>;
  /** By issue and participant. */
  readonly fails: Map<string, Map<string, Fail>>;
  readonly buyIns: Map<string, BuyIn>;
  readonly slipOffers: Map<string, SlipOffer>;
  /** Those not yet delivered. */
  readonly deferrals: Map<string, { readonly deferral: Deferral; readonly overdue: boolean }>;
  /** By date: the issues in which nobody may fail, or `*` for all. */
  readonly noFailDays: Map<IsoDate, Set<string>>;
  /** By date: the issues that have a record date or the like. */
  readonly recordDates: Map<IsoDate, Set<string>>;
  /** By date: those of them whose holders lose a right after it, to convert on the old terms or to put. */
  readonly lastChances: Map<IsoDate, Set<string>>;
  readonly whenIssued: Map<string, WhenIssued>;
  /** By issue: the last day on which an emergency replaced its deliveries (SEC-82). */
  readonly newTermsOn: Map<string, IsoDate>;
  /** How often same-day trades have been netted on the last day that they were. */
  sameDayRound?: { readonly date: IsoDate; readonly round: number };
}

export function noCashBusiness(): CashState {
  return {
    turnover: new Map(),
    dvpDays: new Map(),
    nettings: new Map(),
    fails: new Map(),
    buyIns: new Map(),
    slipOffers: new Map(),
    deferrals: new Map(),
    noFailDays: new Map(),
    recordDates: new Map(),
    lastChances: new Map(),
    whenIssued: new Map(),
    newTermsOn: new Map(),
  };
}
