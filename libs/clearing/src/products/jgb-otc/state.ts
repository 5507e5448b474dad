import type { Decimal, IsoDate } from '@seisan/kernel';
import type { JgbCloseOut } from './default/state';

export const JGB_OTC = 'jgb-otc';

export interface Basket {
  readonly basket: string;
  readonly name: string;
  /** In the order in which they are allocated. */
  readonly issues: readonly string[];
}

/** JGB-20, 21: what an account's trades came to as they were novated, in one issue for one settlement day. */
export interface Turnover {
  readonly date: IsoDate;
  /** Absent for basket repos. */
  readonly instrument?: string;
  total: Decimal;
  /** By trust account: the part that it was the other party to. */
  readonly withTrusts: Map<string, Decimal>;
}

export interface FundedDelivery {
  readonly account: string;
  readonly instrument: string;
  readonly face: number;
  readonly paidOn: IsoDate;
  /** For ¥100 of face value, as the seller was paid. */
  readonly price: Decimal;
}

export interface JgbOtcState {
  readonly baskets: Map<string, Basket>;
  readonly trustAccounts: Set<string>;
  /** By account, and then by day and issue, until that day has closed and the delivery has been made. */
  readonly turnover: Map<string, Map<string, Turnover>>;
  /** By defaulter, from its first auction or consultation. */
  readonly closeOuts: Map<string, JgbCloseOut>;
  /** By defaulter: JGB-28(2), and the day on which the last of its netting accounts was wound up. */
  readonly fundedDeliveries: Map<string, FundedDelivery[]>;
  readonly woundUpOn: Map<string, IsoDate>;
}

export function noJgbOtcBusiness(): JgbOtcState {
  return {
    baskets: new Map(),
    trustAccounts: new Set(),
    turnover: new Map(),
    closeOuts: new Map(),
    fundedDeliveries: new Map(),
    woundUpOn: new Map(),
  };
}
