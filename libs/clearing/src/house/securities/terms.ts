import {
  big,
  type Decimal,
  Field,
  is,
  type IsoDate,
  type Numeric,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import type Big from 'big.js';
import { marketId, name, underlyingId } from '../../fields';
import { isin } from './isin';
import { rating } from './ratings';

/** Counted in shares or units, and priced for one. */
const EQUITY_CLASSES = ['share', 'fund', 'bond-fund', 'warrant'] as const;

/** Counted in face value, and priced for 100 of it. */
const BOND_CLASSES = [
  'jgb',
  'jgb-floating',
  'jgb-inflation-linked',
  'jgb-strip',
  'government-guaranteed',
  'supranational',
  'municipal',
  'special',
  'corporate',
  'yen-foreign',
  'convertible',
  'exchangeable',
  'us-treasury',
  'uk-gilt',
  'german-government',
  'french-government',
] as const;

export const SECURITY_CLASSES = [...EQUITY_CLASSES, ...BOND_CLASSES] as const;
export type SecurityClass = (typeof SECURITY_CLASSES)[number];

/** Shares, units or face value. */
export const securityQuantity = is.integer(1, 1e15);

/** What can change in the life of an issue. */
export class Particulars {
  @Optional(isin)
  isin?: string;

  @Optional(underlyingId, "Shared by one issuer's shares and bonds.")
  issuer?: string;

  @Optional(is.listOf(rating, 0, 10), 'One from each agency that rates it.')
  ratings?: string[];

  @Optional(securityQuantity, 'Shares or units listed. Without it no deposit is flagged as a concentration.')
  listedQuantity?: number;

  @Optional(is.listOf(marketId, 0, 10), 'The exchanges that list it, in the order of their codes.')
  markets?: string[];

  @Optional(
    is.flag,
    '`false` for a bond that no securities firm underwrote, which keeps some classes from being collateral.',
  )
  underwritten?: boolean;
}

/** What collateral, cash trades and deliveries all need to know of an issue. */
export class Security extends Particulars {
  @Field(underlyingId, 'Also the name of its price history, and of the underlying of options on it.')
  instrument!: string;

  @Field(name)
  name!: string;

  @Field(is.oneOf(SECURITY_CLASSES))
  class!: SecurityClass;

  @Optional(securityQuantity, 'Shares, units or face value in one trading unit. 1 unless given.')
  tradingUnit?: number;

  @Optional(
    is.decimalBetween('0', '100'),
    "A bond's, in percent a year, paid every six months up to maturity.",
  )
  coupon?: Decimal;

  @Optional(is.date, 'Required for a bond.')
  maturity?: IsoDate;

  @Optional(is.date)
  issueDate?: IsoDate;

  @Optional(is.flag, 'A bond that the depository does not handle, and that is delivered as certificates.')
  certificated?: boolean;
}

/** By id. */
export type Securities = Map<string, Security>;

const BONDS: ReadonlySet<SecurityClass> = new Set(BOND_CLASSES);

export function isBond(security: Pick<Security, 'class'>): boolean {
  return BONDS.has(security.class);
}

/** Exact, in the security's currency, without accrued interest. */
export function marketValue(security: Pick<Security, 'class'>, price: Numeric, quantity: Numeric): Big {
  return big(price)
    .times(quantity)
    .times(isBond(security) ? '0.01' : 1);
}

export function findSecurity(
  { securities }: { securities: Securities },
  instrument: string,
): Security | Rejection {
  return (
    securities.get(instrument) ??
    reject('unknown-instrument', 'SEC-3', `${instrument} is not a registered security.`, { instrument })
  );
}
