import {
  big,
  type Decimal,
  decimal,
  type IsoDate,
  known,
  negate,
  type Numeric,
  truncate,
} from '@seisan/kernel';
import { YEN } from '../../../house/books/chart';
import { businessDaysAfter } from '../../../house/day/business-days';
import { couponDatesAround } from '../../../house/securities/accrued-interest';
import type { Security } from '../../../house/securities/terms';
import type { WithJgbOtc } from '../define';
import { basketAsset, type Leg } from '../legs';
import { issueNamed, repoInterest } from '../valuation';
import type { JgbOtcTrade } from './jgb-trade';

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

/** All the legs of a trade of any kind. */
export function legsOfTrade(state: WithJgbOtc, trade: JgbOtcTrade): Leg[] {
  const { instrument, basket = '', face = 0, amount, rate, settlementDate: startDate, endDate } = trade;
  if (endDate === undefined || rate === undefined) {
    return [
      { date: startDate, asset: known(instrument, 'an issue'), amount: String(face) },
      { date: startDate, asset: YEN, amount: negate(amount) },
    ];
  }
  const term = { startDate, endDate };
  if (instrument === undefined)
    return [...collateralLegs(basketAsset(basket), amount, term), ...cashLegs(amount, rate, term)];
  const coupons = couponLegs(state, issueNamed(state, instrument), face, term);
  return [...collateralLegs(instrument, face, term), ...cashLegs(amount, rate, term), ...coupons];
}
