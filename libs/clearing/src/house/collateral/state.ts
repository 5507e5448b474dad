import type { Decimal, IsoDate } from '@seisan/kernel';
import type { Quote } from '../market-data/state';
import type { Parcel, Pool } from './pool';

/** Why a holding counts for nothing. */
export const IMPAIRMENTS = {
  'not-on-schedule': { rule: 'SEC-16', explanation: 'the schedule has no rate for its class' },
  matured: { rule: 'SEC-16', explanation: 'it has matured' },
  'rating-too-low': { rule: 'COM-19', explanation: 'it is unrated, or one of its ratings is too low' },
  'not-underwritten': { rule: 'COM-19', explanation: 'no securities firm underwrote its issue' },
  barred: { rule: 'SEC-29-2', explanation: 'a measure bars it' },
  delisting: { rule: 'EXC-C-6', explanation: "it, or its issuer's shares, met the delisting criteria" },
  accelerated: { rule: 'EXC-C-6', explanation: 'it has been accelerated' },
  'no-price': {
    rule: 'SEC-16',
    explanation: 'it has no price for the day that values it, or shortly before',
  },
  'no-exchange-rate': {
    rule: 'COM-18',
    explanation: 'its currency has no yen rate for two business days ago, or shortly before',
  },
} as const;
export type Impairment = keyof typeof IMPAIRMENTS;
export const IMPAIRMENT_NAMES = Object.keys(IMPAIRMENTS) as Impairment[];

/** How an asset other than yen is counted on one day. */
export interface Valuation {
  /** Yen for one share, one dollar or one unit of face value, with the rate applied. */
  readonly unitValue: Decimal;
  /** Percent of market value. */
  readonly rate: Decimal;
  readonly price?: Decimal;
  readonly priceDate?: IsoDate;
  /** The exchange whose price it is, for an issue listed on several. */
  readonly market?: string;
  readonly exchangeRate?: Decimal;
  /** The price or the exchange rate is from before the day that the rules name. */
  readonly stale?: boolean;
  readonly impairment?: Impairment;
}

export interface Exclusion {
  readonly cause: 'delisting' | 'accelerated';
  readonly from: IsoDate;
  /** The issuer whose bonds go with it. */
  readonly issuer?: string;
}

export const FLAG_KINDS = ['concentration', 'own-group'] as const;

export interface Flag {
  readonly participant: string;
  readonly instrument: string;
  readonly kind: (typeof FLAG_KINDS)[number];
}

/** A participant's word that collateral is on its way. It counts for nothing until it is confirmed. */
export interface DepositNotice extends Pool {
  readonly id: string;
  /** The depositor's own, or else the id. */
  readonly reference: string;
  readonly incoming: Parcel;
  /** What a substitution takes back once the deposit has come. */
  readonly outgoing?: Parcel;
}

export interface CollateralState {
  /** By id. */
  readonly notices: Map<string, DepositNotice>;
  /** The latest to be confirmed, whose consequences may still be being worked out. */
  confirmed?: DepositNotice;
  /** For the last few business days, by day and id: those whose confirmation can still be reversed. */
  readonly confirmedNotices: Map<IsoDate, Map<string, DepositNotice>>;
  /** By account and purpose, joined by a space, and then by asset. Quantities are in the books. */
  readonly valuations: Map<string, Map<string, Valuation>>;
  /** By security. */
  readonly exclusions: Map<string, Exclusion>;
  /** By security: the latest that the clearing house has set. */
  readonly extraordinaryPrices: Map<string, Quote>;
  readonly flags: Map<string, Flag>;
}

export function noCollateral(): CollateralState {
  return {
    notices: new Map(),
    confirmedNotices: new Map(),
    valuations: new Map(),
    exclusions: new Map(),
    extraordinaryPrices: new Map(),
    flags: new Map(),
  };
}
