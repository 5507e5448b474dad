import type { Decimal, IsoDate } from '@seisan/kernel';

/**
 * Obligations are balances in a book for each day, such as `jgb-otc:2025-04-03`, so posting a trade nets it by
 * account, issue and day. An issue is counted in face value, and a basket in the yen that it secures.
 */
export interface Leg {
  readonly date: IsoDate;
  /** An issue, a basket or yen. */
  readonly asset: string;
  /** To collect or receive. Negative: to deliver or pay. */
  readonly amount: Decimal;
  /** Yen in place of a coupon that falls within a repo. */
  readonly coupon?: boolean;
}
