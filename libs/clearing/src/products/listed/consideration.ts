import { type Decimal, decimal, multiply, negate, type Numeric, type Posting } from '@seisan/kernel';
import { addHolding } from '../../house/books/balances';
import { accrual } from '../../house/settlement/accruals';
import type { WithListed } from './define';
import { productOf } from './series';
import { isOption, Series } from './terms';

/** What lots are worth as they change hands, in yen. It has a premium or a contract value. */
export interface Consideration {
  /** An option's, paid by the buyer on the next business day (SEC-73-27). */
  readonly premium?: Decimal;
  /** A future's. Nothing is paid, but the next mark is measured from it (SEC-73-22). */
  readonly contractValue?: Decimal;
  /** Set for lots of the next business day. Nothing accrues on them until that day opens. */
  readonly night?: true;
}

export function considerationFor(series: Series, price: Numeric, lots: number): Consideration {
  const value = multiply(multiply(decimal(price), series.multiplier), String(lots));
  return isOption(series) ? { premium: value } : { contractValue: value };
}

export function premiumPostings(
  series: Series,
  { premium = '0', night }: Consideration,
  buyer: string,
  seller: string,
): Posting[] {
  if (premium === '0' || night) return [];
  const { qualification } = productOf(series);
  return [accrual(buyer, qualification, negate(premium)), accrual(seller, qualification, premium)];
}

/** Keeps what no posting shows: a future's value, and the premium of a night trade. */
export function carryContractValue(
  { listed }: WithListed,
  { instrument, contractValue, premium, night }: Consideration & { readonly instrument: string },
  buyer: string,
  seller: string,
): void {
  const value = night ? (contractValue ?? premium) : contractValue;
  if (value === undefined) return;
  const values = night ? listed.nightValues : listed.carriedValues;
  addHolding(values, buyer, instrument, value);
  addHolding(values, seller, instrument, negate(value));
}
