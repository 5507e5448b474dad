import { type Decimal, Field, is, Optional } from '@seisan/kernel';

/** SEC-5(4): `agency` may also clear for firms that are not clearing participants. */
export const SCOPES = ['own', 'agency'] as const;
export type Scope = (typeof SCOPES)[number];

export const FIRM_TYPES = [
  'securities-firm',
  'international-bank',
  'domestic-bank',
  'insurer',
  'securities-finance-company',
] as const;
export type FirmType = (typeof FIRM_TYPES)[number];

export class Financials {
  @Field(is.unsignedDecimal, 'Yen.')
  capital!: Decimal;

  @Field(is.signedDecimal, 'Yen.')
  netAssets!: Decimal;

  @Optional(
    is.signedDecimal,
    "Percent; an insurer's solvency margin. Only a securities finance company has none.",
  )
  capitalRatio?: Decimal;

  @Optional(is.signedDecimal, 'Percent, for a special financial instruments business operator.')
  consolidatedCapitalRatio?: Decimal;
}
