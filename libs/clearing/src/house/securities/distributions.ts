import { addDays, big, type Decimal, decimal, type IsoDate } from '@seisan/kernel';
import { businessDaysAfter, isOpenOn, isOvernight } from '../day/business-days';
import type { HouseState } from '../state';
import { couponDatesAround } from './accrued-interest';
import { Security } from './terms';

export const DISTRIBUTION_KINDS = ['coupon', 'dividend', 'redemption'] as const;

/** What an issuer pays to whoever holds its security at the end of the last business day before `from`. */
export interface Distribution {
  readonly kind: (typeof DISTRIBUTION_KINDS)[number];
  readonly instrument: string;
  /** The first day on which a delivery no longer carries it. */
  readonly from: IsoDate;
  readonly paymentDate: IsoDate;
  /** For one share, or one unit of face value. */
  readonly perUnit: Decimal;
}

/** SEC-50(2): what a convertible owes on a closed day is paid before it. Any other bond's is paid after. */
function dueOn(state: HouseState, security: Security, due: IsoDate): Omit<Distribution, 'kind' | 'perUnit'> {
  const isEarly = security.class === 'convertible' && !isOpenOn(state, due);
  const from = isEarly ? businessDaysAfter(state, due, -1) : due;
  return { instrument: security.instrument, from, paymentDate: businessDaysAfter(state, from, 0) };
}

/** An inflation-linked bond pays by an index ratio that the ledger does not hold. */
function maturityOf({ class: kind, maturity }: Security): IsoDate | undefined {
  return kind === 'jgb-inflation-linked' ? undefined : maturity;
}

/** No run of closed days is longer, so no coupon that is due later is paid early enough to count. */
const LONGEST_CLOSURE_DAYS = 31;

function couponsOf(state: HouseState, security: Security, after: IsoDate, through: IsoDate): Distribution[] {
  const { coupon = '0', issueDate = after } = security;
  const maturity = maturityOf(security);
  if (maturity === undefined || big(coupon).eq(0)) return [];
  const perUnit = decimal(big(coupon).times('0.005'));
  const last = addDays(through, LONGEST_CLOSURE_DAYS);
  const coupons: Distribution[] = [];
  let [, due] = couponDatesAround(maturity, issueDate > after ? issueDate : after);
  for (; due <= maturity && due <= last; [, due] = couponDatesAround(maturity, due))
    coupons.push({ kind: 'coupon', perUnit, ...dueOn(state, security, due) });
  return coupons;
}

export function redemptionOf(state: HouseState, security: Security): Distribution | undefined {
  const maturity = maturityOf(security);
  if (maturity === undefined) return undefined;
  // The calendar need not reach as far as a long bond does.
  if (maturity > addDays(state.day.businessDate, LONGEST_CLOSURE_DAYS)) return undefined;
  return { kind: 'redemption', perUnit: '1', ...dueOn(state, security, maturity) };
}

/** The redemption of an issue that is no longer outstanding. */
export function redemptionPast(state: HouseState, instrument: string): Distribution | undefined {
  const security = state.securities.get(instrument);
  const redemption = security && redemptionOf(state, security);
  return redemption && redemption.from <= state.day.businessDate ? redemption : undefined;
}

/** The coupons and dividends that a delivery on `after` carries, and one on `through` does not. */
export function incomeBetween(
  state: HouseState,
  instrument: string,
  after: IsoDate,
  through: IsoDate,
): Distribution[] {
  const security = state.securities.get(instrument);
  if (!security || through <= after) return [];
  const dividends = (state.marketData.dividends.get(instrument) ?? []).map(
    ({ recordDate, paymentDate, amount }): Distribution => ({
      kind: 'dividend',
      instrument,
      from: addDays(recordDate, 1),
      paymentDate: businessDaysAfter(state, paymentDate, 0),
      perUnit: amount,
    }),
  );
  return [...couponsOf(state, security, after, through), ...dividends].filter(
    ({ from }) => after < from && from <= through,
  );
}

/** For the opening of a day: what has gone to those who held an issue as the last one ended. */
export function incomeOvernight(state: HouseState, instrument: string): Distribution[] {
  const { businessDate, previousDate = businessDate } = state.day;
  return incomeBetween(state, instrument, previousDate, businessDate);
}

export function redemptionOvernight(state: HouseState, instrument: string): Distribution | undefined {
  const redemption = redemptionPast(state, instrument);
  return redemption && isOvernight(state, redemption.from) ? redemption : undefined;
}
