import type { Decimal, IsoDate, TokyoTime } from '@seisan/kernel';
import type { SettlementPrice } from '../market-data/state';
import type { StressScenario } from './model/stress';

/** The purposes for which the clearing house can require a deposit, and call for it. */
export const CALLED_PURPOSES = [
  'margin',
  'clearing-fund',
  'when-issued',
  'special-charge',
  'default-period',
] as const;
export type CalledPurpose = (typeof CALLED_PURPOSES)[number];

export interface MarginCall {
  readonly id: string;
  readonly account: string;
  readonly participant: string;
  readonly purpose: CalledPurpose;
  /** Yen: the shortfall when the call was made, less what earlier calls still open had asked for. */
  readonly amount: Decimal;
  /** Yen: the call is met once the collateral is worth this. */
  readonly requirement: Decimal;
  readonly deadline: TokyoTime;
}

/** The latest given on one day. They mean nothing on any other. */
export interface IntradayPrices {
  readonly date: IsoDate;
  /** By instrument. */
  readonly quotes: Map<string, SettlementPrice>;
  /** By underlying. */
  readonly levels: Map<string, Decimal>;
}

export function noIntradayPrices(date: IsoDate): IntradayPrices {
  return { date, quotes: new Map(), levels: new Map() };
}

/** One close's margin, and the positions that it was for, kept until they can be tested. */
export interface NotedMargin {
  readonly date: IsoDate;
  /** By account, in yen. */
  readonly requirements: ReadonlyMap<string, Decimal>;
  /** By service and account: see `Review`. */
  readonly held: ReadonlyMap<string, ReadonlyMap<string, unknown>>;
  /** By instrument: the price at which one that has since expired came to its end. */
  readonly lastPrices: Map<string, Decimal>;
}

export interface MarginState {
  /** By purpose and account, in yen. An account that needs none has no entry. */
  readonly requirements: Record<CalledPurpose, Map<string, Decimal>>;
  /** By account and service: margin as last assessed, without add-ons. */
  readonly byService: Map<string, ReadonlyMap<string, Decimal>>;
  /** By account, oldest first. An account with no open call has no entry. */
  readonly calls: Map<string, (MarginCall & { overdue: boolean })[]>;
  /** How many calls one day has made, by purpose and account, so that each gets its own id. */
  callsMade: { readonly date: IsoDate; readonly counts: Map<string, number> };
  /** In order of id. It is replaced and never changed, which tells a cache that it is stale. */
  stressScenarios: readonly StressScenario[];
  intraday: IntradayPrices;
  /** Of the latest closes, oldest first. */
  noted: readonly NotedMargin[];
}

export function noMargin(): MarginState {
  return {
    requirements: {
      margin: new Map(),
      'clearing-fund': new Map(),
      'when-issued': new Map(),
      'special-charge': new Map(),
      'default-period': new Map(),
    },
    byService: new Map(),
    calls: new Map(),
    callsMade: { date: '', counts: new Map() },
    stressScenarios: [],
    intraday: noIntradayPrices(''),
    noted: [],
  };
}
