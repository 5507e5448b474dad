import { big, type Decimal, decimal, type IsoDate, negate, type Numeric, truncate } from '@seisan/kernel';
import { YEN } from '../../../house/books/chart';
import { businessDaysAfter } from '../../../house/day/business-days';
import { couponDatesAround } from '../../../house/securities/accrued-interest';
import type { Security } from '../../../house/securities/terms';
import type { WithJgbOtc } from '../define';
import type { Leg } from '../legs';
import { repoInterest } from '../valuation';

/** Each of these is as a repo's buyer sees it. */

export interface Term {
  readonly startDate: IsoDate;
  readonly endDate: IsoDate;
}

export function collateralLegs(asset: string, quantity: Numeric, { startDate, endDate }: Term): Leg[] {
  return [
    { date: startDate, asset, amount: decimal(quantity) },
    { date: endDate, asset, amount: negate(decimal(quantity)) },
  ];
}

export function endAmountOf(amount: Numeric, rate: Numeric, { startDate, endDate }: Term): Decimal {
  return decimal(repoInterest(amount, rate, startDate, endDate).plus(amount));
}

export function cashLegs(amount: Numeric, rate: Numeric, term: Term): Leg[] {
  return [
    { date: term.startDate, asset: YEN, amount: negate(decimal(amount)) },
    { date: term.endDate, asset: YEN, amount: endAmountOf(amount, rate, term) },
  ];
}

/** The buyer is paid any coupon that falls after the start and by the end, and passes it on. */
export function couponLegs(state: WithJgbOtc, security: Security, face: Numeric, term: Term): Leg[] {
  const { coupon, maturity } = security;
  if (coupon === undefined || maturity === undefined) return [];
  const amount = negate(decimal(truncate(big(face).times(coupon).div(200))));
  const legs: Leg[] = [];
  let [, due] = couponDatesAround(maturity, term.startDate);
  while (due <= term.endDate) {
    legs.push({ date: businessDaysAfter(state, due, 0), asset: YEN, amount, coupon: true });
    [, due] = couponDatesAround(maturity, due);
  }
  return legs;
}
