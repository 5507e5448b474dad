import type { Decimal, IsoDate } from '@seisan/kernel';
import type { JgbCloseOut } from './default/state';

export const JGB_OTC = 'jgb-otc';

export interface Basket {
  readonly basket: string;
  readonly name: string;
  /** In the order in which they are allocated. */
  readonly issues: readonly string[];
}

/** JGB-20, 21: what an account's trades came to as they were novated, for one settlement day. */
export interface Turnover {
  total: Decimal;
  /** By trust account: the part that it was the other party to. */
  readonly withTrusts: Map<string, Decimal>;
}

export interface JgbOtcState {
  readonly baskets: Map<string, Basket>;
  readonly trustAccounts: Set<string>;
  /** By account and settlement day, until that day has closed. */
  readonly turnover: Map<string, Map<IsoDate, Turnover>>;
  /** By defaulter, from its first auction or consultation. */
  readonly closeOuts: Map<string, JgbCloseOut>;
}

export function noJgbOtcBusiness(): JgbOtcState {
  return { baskets: new Map(), trustAccounts: new Set(), turnover: new Map(), closeOuts: new Map() };
}
