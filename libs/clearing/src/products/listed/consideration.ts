import { type Decimal, decimal, multiply, negate, type Numeric, type Posting } from '@seisan/kernel';
import { addHolding } from '../../house/books/balances';
import { accrual } from '../../house/settlement/accruals';
import type { WithListed } from './define';
import { productOf } from './series';
import { isOption, type Series } from './terms';

/** What lots are worth as they change hands, in yen. It has one of the two. */
export interface Consideration {
  /** An option's, paid by the buyer on the next business day (SEC-73-27). */
  readonly premium?: Decimal;
  /** A future's. Nothing is paid, but the next mark is measured from it (SEC-73-22). */
  readonly contractValue?: Decimal;
}

export function considerationFor(series: Series, price: Numeric, lots: number): Consideration {
  const value = multiply(multiply(decimal(price), series.multiplier), String(lots));
  return isOption(series) ? { premium: value } : { contractValue: value };
}

export function premiumPostings(
  series: Series,
  { premium = '0' }: Consideration,
  buyer: string,
  seller: string,
): Posting[] {
  if (premium === '0') return [];
  const { qualification } = productOf(series);
  return [accrual(buyer, qualification, negate(premium)), accrual(seller, qualification, premium)];
}

export function carryContractValue(
  { listed }: WithListed,
  { instrument, contractValue }: Consideration & { readonly instrument: string },
  buyer: string,
  seller: string,
): void {
  if (contractValue === undefined) return;
  addHolding(listed.carriedValues, buyer, instrument, contractValue);
  addHolding(listed.carriedValues, seller, instrument, negate(contractValue));
}
