import type { Decimal, IsoDate, TokyoTime } from '@seisan/kernel';
import type { SwapCurrency } from './conventions';
import type { Swap, SwapTerms } from './terms';

export interface RecordedCurve {
  readonly currency: SwapCurrency;
  readonly date: IsoDate;
  readonly snapshot: 'intraday' | 'closing';
  /** Par rates in percent, by tenor. */
  readonly quotes: Readonly<Record<string, Decimal>>;
}

/** One swap or a package, as `account` sees it. */
export interface Application {
  readonly applicationId: string;
  readonly account: string;
  readonly counterparty: string;
  readonly swaps: readonly SwapTerms[];
}

export interface TransferOffer {
  readonly transferId: string;
  readonly from: string;
  readonly to: string;
  readonly swaps: readonly Swap[];
}

/** What a broker has declared for one client (IRS-84-6). */
export interface BufferTerms {
  /** Yen. */
  readonly cap: Decimal;
  readonly intraday: boolean;
}

export interface Allotment {
  /** Yen, until `from`. */
  readonly before: Decimal;
  readonly amount: Decimal;
  readonly from: IsoDate;
}

/** Yen, with no buffer deducted. */
interface StandingRequirements {
  closing?: Decimal;
  /** Today's, once noon has passed. */
  intraday?: Decimal;
}

export interface Lots {
  readonly instrument: string;
  /** Long, or if negative short. */
  readonly lots: number;
}

/** Futures that are held in one account and margined in another, the swap account. */
export interface Cover {
  readonly account: string;
  readonly futuresAccount: string;
  readonly positions: readonly Lots[];
}

export interface RecordedCover extends Cover {
  /** By instrument: the settlement prices at the last close. */
  readonly prices: Readonly<Record<string, Decimal>>;
}

interface CrossMarginUser {
  futuresAccount: string;
  change?: { readonly futuresAccount: string; readonly effectiveDate: IsoDate };
}

/** Futures that a default has put in the swap account itself (IRS-84-5). */
export interface PassedFutures {
  readonly account: string;
  readonly from: string;
  readonly date: IsoDate;
  /** The last day on which they can be ported. */
  readonly portBy: IsoDate;
  /** With the settlement price of the day before. */
  readonly positions: readonly (Lots & { readonly price: Decimal })[];
}

export const BACKUP_SERVICES = ['swaps', 'futures'] as const;

export interface BackupBroker {
  readonly account: string;
  readonly service: (typeof BACKUP_SERVICES)[number];
  readonly broker: string;
  readonly confirmed: boolean;
}

/** Every map is by account unless it says otherwise. */
export interface SwapsState {
  /** The latest, by currency. */
  readonly curves: Map<SwapCurrency, RecordedCurve>;
  /** A centre and a date, with a space between. */
  readonly closedAbroad: Set<string>;
  /** Open swaps, by id. An account with none has no entry. */
  readonly portfolios: Map<string, Map<string, Swap>>;
  /** Those that one side has made, by `applicationKey`. */
  readonly applications: Map<string, Application>;
  /** By id. */
  readonly transfers: Map<string, TransferOffer>;
  /** Coupons up to this day have been instructed. */
  paidThrough: IsoDate;
  /** By instruction id, then account: what the accounts that pay have still to pay under it. */
  readonly unpaid: Map<string, ReadonlyMap<string, Decimal>>;

  readonly standing: Map<string, StandingRequirements>;
  /** The day's checkpoints up to this time have been dealt with. */
  checkedUntil: TokyoTime;
  /** Accounts to be margined again at the day's last checkpoint. */
  readonly changedLate: Set<string>;
  readonly allotments: Map<string, Allotment>;
  readonly bufferTerms: Map<string, BufferTerms>;
  /** The house account whose buffer is applied to a client, and to which it goes back if the client changes hands. */
  readonly bufferSources: Map<string, string>;
  /** Yen of buffer that has been released from a client who has yet to make it good (IRS-76(3)). */
  readonly bufferHeldBack: Map<string, Decimal>;

  readonly crossMarginUsers: Map<string, CrossMarginUser>;
  readonly coverRequests: Map<string, Cover & { readonly accepted: boolean }>;
  readonly covers: Map<string, RecordedCover>;
  readonly passedFutures: Map<string, PassedFutures>;
  readonly backupBrokers: Map<string, readonly BackupBroker[]>;
}

export function noSwaps(): SwapsState {
  return {
    curves: new Map(),
    closedAbroad: new Set(),
    portfolios: new Map(),
    applications: new Map(),
    transfers: new Map(),
    paidThrough: '',
    unpaid: new Map(),
    standing: new Map(),
    checkedUntil: '',
    changedLate: new Set(),
    allotments: new Map(),
    bufferTerms: new Map(),
    bufferSources: new Map(),
    bufferHeldBack: new Map(),
    crossMarginUsers: new Map(),
    coverRequests: new Map(),
    covers: new Map(),
    passedFutures: new Map(),
    backupBrokers: new Map(),
  };
}
