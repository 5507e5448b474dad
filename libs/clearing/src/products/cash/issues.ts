import { addDays, big, type IsoDate, OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import type Big from 'big.js';
import { businessDaysAfter, isOpenOn } from '../../house/day/business-days';
import { accruedInterest, couponDatesAround } from '../../house/securities/accrued-interest';
import type { Security, SecurityClass } from '../../house/securities/terms';
import type { WithCash } from './define';

export type Route = 'dvp' | 'non-dvp' | 'gross';

/** SEC-47(2) and SEC-71. Foreign governments' bonds are collateral only. */
const ROUTES: Partial<Record<SecurityClass, Route>> = {
  share: 'dvp',
  fund: 'dvp',
  'bond-fund': 'dvp',
  warrant: 'dvp',
  convertible: 'dvp',
  jgb: 'gross',
  'jgb-floating': 'gross',
  'jgb-inflation-linked': 'gross',
  'jgb-strip': 'gross',
  'government-guaranteed': 'non-dvp',
  supranational: 'non-dvp',
  municipal: 'non-dvp',
  special: 'non-dvp',
  corporate: 'non-dvp',
  'yen-foreign': 'non-dvp',
  exchangeable: 'non-dvp',
};

/** How an issue's regular trades settle, if they are cleared at all. */
export function routeOf(security: Security): Route | undefined {
  return security.class === 'convertible' && security.certificated ? 'non-dvp' : ROUTES[security.class];
}

export function findRoute(security: Security): Route | Rejection {
  const { instrument } = security;
  const detail = `Trades in ${instrument}, of the class ${security.class}, are not cleared.`;
  return routeOf(security) ?? reject('issue-not-cleared', 'SEC-3', detail, { instrument });
}

export function refuseUnlessWholeUnits(
  { instrument, tradingUnit = 1 }: Pick<Security, 'instrument' | 'tradingUnit'>,
  quantity: number,
): Rejection | undefined {
  if (quantity % tradingUnit === 0) return undefined;
  const detail = `${instrument} is dealt in units of ${tradingUnit}, and ${quantity} is not a whole number of them.`;
  return reject('not-whole-units', OWN_RULE, detail, { instrument, quantity, tradingUnit });
}

/** The first day on or after a date on which a coupon is paid. One due on a closed day is paid before it (SEC-50(2)). */
export function nextCouponDay(
  state: WithCash,
  { coupon, maturity }: Security,
  date: IsoDate,
): IsoDate | undefined {
  if (coupon === undefined || big(coupon).eq(0) || maturity === undefined || date > maturity)
    return undefined;
  const [, due] = couponDatesAround(maturity, addDays(date, -1));
  return isOpenOn(state, due) ? due : businessDaysAfter(state, due, -1);
}

export function isCouponDay(state: WithCash, security: Security, date: IsoDate): boolean {
  return nextCouponDay(state, security, date) === date;
}

/** Yen. A convertible has none on the day that its coupon is paid (SEC-50(1)). */
export function interestOn(state: WithCash, security: Security, quantity: number, date: IsoDate): Big {
  const isPaid = security.class === 'convertible' && isCouponDay(state, security, date);
  return isPaid ? big(0) : accruedInterest(security, quantity, date);
}

/** SEC-62(1), 63(2): a convertible does not settle on the day before its coupon is paid, but on that day itself. */
export function settlementDayAfter(state: WithCash, security: Security, days: number): IsoDate {
  const date = businessDaysAfter(state, state.day.businessDate, days);
  if (security.class !== 'convertible' || days === 0) return date;
  const dayAfter = businessDaysAfter(state, date, 1);
  return isCouponDay(state, security, dayAfter) ? dayAfter : date;
}
