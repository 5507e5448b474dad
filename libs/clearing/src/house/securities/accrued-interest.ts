import {
  addMonths,
  big,
  daysBetween,
  type IsoDate,
  monthsBetween,
  type Numeric,
  truncate,
} from '@seisan/kernel';
import type Big from 'big.js';
import type { Security } from './terms';

type Bond = Pick<Security, 'coupon' | 'maturity' | 'issueDate'>;

/** The coupon dates on or before a date and after it, counted back from maturity in steps of six months. */
export function couponDatesAround(maturity: IsoDate, date: IsoDate): [last: IsoDate, next: IsoDate] {
  let periods = Math.floor(monthsBetween(date, maturity) / 6);
  while (addMonths(maturity, -6 * periods) > date) periods++;
  return [addMonths(maturity, -6 * periods), addMonths(maturity, -6 * (periods - 1))];
}

/** Yen on a face value, to a settlement date: Act/365 for ¥100 to 7 places, then the total, both truncated. */
export function accruedInterest({ coupon, maturity, issueDate }: Bond, face: Numeric, date: IsoDate): Big {
  if (coupon === undefined || maturity === undefined) return big(0);
  const [lastCoupon] = couponDatesAround(maturity, date);
  const from = issueDate !== undefined && issueDate > lastCoupon ? issueDate : lastCoupon;
  const perHundred = truncate(
    big(coupon)
      .times(Math.max(daysBetween(from, date), 0))
      .div(365),
    7,
  );
  return truncate(perHundred.times(face).times('0.01'));
}
