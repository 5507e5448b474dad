import {
  big,
  daysBetween,
  type Decimal,
  type IsoDate,
  known,
  type Numeric,
  sumOf,
  truncate,
} from '@seisan/kernel';
import type Big from 'big.js';
import { balanceOf } from '../../house/books/balances';
import { YEN } from '../../house/books/chart';
import { closeOnOrBefore } from '../../house/market-data/prices';
import { accruedInterest } from '../../house/securities/accrued-interest';
import { marketValue, type Security } from '../../house/securities/terms';
import type { WithJgbOtc } from './define';
import { isIssueLeg, JGB_VARIATION_BOOK, type Leg } from './legs';

/** For ¥100 of face value, without accrued interest. */
export type PriceOf = (instrument: string) => Numeric;

export function issueNamed({ securities }: WithJgbOtc, instrument: string): Security {
  return known(securities.get(instrument), instrument);
}

export function latestPrice(state: WithJgbOtc, instrument: string): Decimal | undefined {
  return closeOnOrBefore(state, instrument, state.day.businessDate)?.price;
}

/** No issue is novated before it has a price, so one that is in the books always has. */
export function latestPrices(state: WithJgbOtc): PriceOf {
  return (instrument) => known(latestPrice(state, instrument), `a price for ${instrument}`);
}

/** Yen: the price and the interest accrued to a day, each truncated. */
export function bondAmount(security: Security, price: Numeric, face: Numeric, date: IsoDate): Big {
  return truncate(marketValue(security, price, face)).plus(accruedInterest(security, face, date));
}

/** Yen: simple interest at a rate in percent a year, Act/365, truncated. */
export function repoInterest(amount: Numeric, rate: Numeric, start: IsoDate, end: IsoDate): Big {
  return truncate(big(amount).times(rate).times(daysBetween(start, end)).div(36_500));
}

/** Yen, not discounted. A bond counts with its interest to the day that it settles. */
export function valueOfLegs(state: WithJgbOtc, legs: readonly Leg[], priceOf = latestPrices(state)): Big {
  return sumOf(
    legs.map((leg) =>
      isIssueLeg(leg)
        ? bondAmount(issueNamed(state, leg.asset), priceOf(leg.asset), leg.amount, leg.date)
        : leg.amount,
    ),
  );
}

export function variationPaidBy({ balances }: WithJgbOtc, account: string): Decimal {
  return balanceOf(balances, JGB_VARIATION_BOOK, account, YEN);
}
