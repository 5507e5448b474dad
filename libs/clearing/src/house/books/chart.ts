import type { Place } from '@seisan/kernel';

/** The clearing house, as the owner of a balance. */
export const CCP = 'CCP';

export const YEN = 'JPY';

export const CURRENCIES = [YEN, 'USD', 'EUR', 'GBP', 'AUD'] as const;
export type Currency = (typeof CURRENCIES)[number];

/**
 * The chart of accounts. A positive balance is the owner's claim on the clearing house and a negative one its
 * debt, so the cash that the clearing house holds shows as negative. A product line may add books of
 * its own. The names are in the journal for good.
 */
export const BOOKS = {
  /** By account: lots bought and still open. */
  long: 'long',
  /** By account: lots sold and still open, negative. With `long` it sums to zero in every series. */
  short: 'short',
  /** By account: premium and differences that the next close will net into an instruction. Post with `accrue`. */
  accrued: 'accrued',
  /** By participant: instructed and not yet confirmed. */
  due: 'due',
  /** By participant: what a defaulter was to receive. */
  withheld: 'withheld',
  /** By participant: the fractions of a yen given up or gained to make its instructions whole. */
  rounding: 'rounding',
  /** By participant: fees and interest that have accrued and are not yet invoiced. */
  unbilled: 'unbilled',
  /** The clearing house's: the interest that it has allowed on collateral, negative. */
  collateralInterest: 'collateral-interest',
  /** The clearing house's: the fees that it has charged, before tax. */
  fees: 'fees',
  /** The clearing house's: the consumption tax on its fees, which it owes to the state. */
  consumptionTax: 'consumption-tax',
  /** The clearing house's account at its settlement bank. */
  bank: 'bank',
  /** The clearing house's side of work done an account at a time. Zero whenever a day has closed. */
  transit: 'transit',
  /** The clearing house's: what was left in transit because a unit of a close was set aside. */
  suspense: 'suspense',
} as const;

export const BANK: Place = [BOOKS.bank, CCP];
export const TRANSIT: Place = [BOOKS.transit, CCP];

/** By account: what is deposited for one purpose (SEC-75). */
export function collateralBook(purpose: string): string {
  return `collateral:${purpose}`;
}

/** By account: what it has made, or if negative lost, in one service since its participant's default. */
export function resultBook(service: string): string {
  return `default:${service}`;
}
