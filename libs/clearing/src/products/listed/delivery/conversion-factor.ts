import {
  type Decimal,
  decimal,
  defineCalculator,
  Field,
  is,
  type IsoDate,
  malformed,
  Optional,
  truncate,
} from '@seisan/kernel';
import type { Basket } from '../terms';

export const TEN_YEAR_BASKET: Basket = { notionalCoupon: '6', fromMonths: 84, underMonths: 132 };

/** Counts from year 0, for a date or a `2025-06`. */
function monthNumber(date: string): number {
  return Number(date.slice(0, 4)) * 12 + Number(date.slice(5, 7));
}

/**
 * The price, for 1 of face value, at which a bond would yield the notional coupon in the delivery month. It is
 * truncated to 6 places. The power is a float, so noise past 12 places goes first: a par bond must give 1.
 */
export function conversionFactor(
  bond: { readonly coupon: Decimal; readonly maturity: IsoDate },
  deliveryMonth: string,
  notionalCoupon: Decimal,
): Decimal {
  const [coupon, rate] = [Number(bond.coupon), Number(notionalCoupon) / 100];
  const monthsLeft = monthNumber(bond.maturity) - monthNumber(deliveryMonth);
  const couponsLeft = Math.ceil(monthsLeft / 6);
  const monthsToCoupon = monthsLeft - 6 * (couponsLeft - 1);
  const growth = 1 + rate / 2;

  const atMaturity = (coupon / rate) * (growth ** couponsLeft - 1) + 100;
  const accrued = (coupon * (6 - monthsToCoupon)) / 1200;
  return decimal(truncate((atMaturity / (100 * growth ** (monthsLeft / 6)) - accrued).toFixed(12), 6));
}

class ConversionFactorInput {
  @Field(is.decimalBetween('0', '100'), 'Percent a year.')
  coupon!: Decimal;

  @Field(is.date)
  maturity!: IsoDate;

  @Field(is.matching(/^(19|20|21)\d\d-(0[1-9]|1[0-2])$/, 'a month such as "2025-06"', '2025-06'))
  deliveryMonth!: string;

  @Optional(is.decimalBetween('0.1', '20'), "Percent a year. The 10-year contract's 6 unless given.")
  notionalCoupon?: Decimal;
}

class ConversionFactorOutput {
  @Field(is.signedDecimal)
  factor!: Decimal;
}

export const conversionFactorCalculator = defineCalculator({
  name: 'conversion-factor',
  summary: "A bond's conversion factor for delivery under a JGB future",
  input: ConversionFactorInput,
  output: ConversionFactorOutput,
  calculate: ({ deliveryMonth, notionalCoupon = TEN_YEAR_BASKET.notionalCoupon, ...bond }) =>
    monthNumber(bond.maturity) > monthNumber(deliveryMonth)
      ? { factor: conversionFactor(bond, deliveryMonth, notionalCoupon) }
      : malformed([{ field: 'maturity', message: 'must be after the delivery month' }]),
});
