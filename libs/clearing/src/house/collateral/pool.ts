import type { Decimal } from '@seisan/kernel';

/** SEC-75: deposits are kept apart by what they secure. */
export const PURPOSES = [
  'margin',
  'clearing-fund',
  'settlement',
  'when-issued',
  'special-charge',
  'customer-buffer',
  'default-period',
] as const;
export type Purpose = (typeof PURPOSES)[number];

/** What one account has deposited for one purpose. */
export interface Pool {
  readonly account: string;
  readonly purpose: Purpose;
}

/** So much of one asset. */
export interface Parcel {
  readonly asset: string;
  readonly amount: Decimal;
}
