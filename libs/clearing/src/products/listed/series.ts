import {
  big,
  type Decimal,
  decimal,
  isMultipleOf,
  type IsoDate,
  known,
  type Numeric,
  reject,
  type Rejection,
} from '@seisan/kernel';
import type Big from 'big.js';
import { businessDaysAfter } from '../../house/day/business-days';
import type { ClearingState } from '../../state';
import { type Product, PRODUCTS } from './products';
import { isOption, type OptionSeries, type Series } from './terms';

export function findSeries(state: ClearingState, instrument: string): Series | Rejection {
  return (
    state.listed.series.get(instrument) ??
    reject('unknown-instrument', 'SEC-3', `${instrument} is not listed, or has expired.`, { instrument })
  );
}

/** The terms of a series in which something is open. */
export function seriesOf(state: ClearingState, instrument: string): Series {
  return known(state.listed.series.get(instrument), instrument);
}

export function termsOf({ kind }: Pick<Series, 'kind'>): Product {
  return PRODUCTS[kind];
}

export function tradingHasEnded(state: ClearingState, series: Series): boolean {
  return series.lastTradingDay < state.day.businessDate;
}

/** Sellers declare their bonds until this many business days before they deliver them. */
const NOTICE_DAYS = 2;

/**
 * A series' last day on the list: its exercise day, its final settlement day, or the day on which its positions
 * are matched for delivery. A day that has been declared closed gives way to the next.
 */
export function finalDayOf(state: ClearingState, series: Series): IsoDate {
  const postponedTo = state.listed.postponedTo.get(series.instrument);
  if (postponedTo !== undefined) return businessDaysAfter(state, postponedTo, 0);
  const { settlesIn } = termsOf(series);
  const lag = settlesIn === 'cash' || settlesIn === 'bonds' ? 1 : 0;
  const earliest = businessDaysAfter(state, series.lastTradingDay, lag);
  if (settlesIn !== 'bonds' || series.deliveryDay === undefined) return earliest;
  const noticeDay = businessDaysAfter(state, series.deliveryDay, -NOTICE_DAYS);
  return noticeDay > earliest ? noticeDay : earliest;
}

/** True on a series' final day, whose close takes it off the list. */
export function expiresToday(state: ClearingState, series: Series): boolean {
  const today = state.day.businessDate;
  return series.lastTradingDay <= today && finalDayOf(state, series) <= today;
}

/** Yen. */
export function valueOf(series: Series, price: Numeric, lots: number): Big {
  return big(price).times(series.multiplier).times(lots);
}

/** In points; zero or less when it is not in the money. */
export function intrinsicValue({ right, strike }: OptionSeries, price: Decimal): Big {
  return right === 'call' ? big(price).minus(strike) : big(strike).minus(price);
}

/** An option can settle at nothing and oil at less than nothing; an index cannot. */
export function refuseUnlessValidPrice(series: Series, given: Numeric): Rejection | undefined {
  const price = decimal(given);
  const isInRange = price === '0' ? isOption(series) : !price.startsWith('-');
  if (isInRange || termsOf(series).signedPrice) return undefined;
  const { instrument } = series;
  return reject('price-out-of-range', 'SEC-46', `${instrument} cannot be priced at ${price}.`, {
    instrument,
    price,
  });
}

export function refuseUnlessOnTick(series: Series, given: Numeric): Rejection | undefined {
  const price = decimal(given);
  const tick = series.tickBands?.findLast((band) => big(price).gt(band.above))?.tick ?? series.tick;
  if (isMultipleOf(price, tick)) return undefined;
  const detail = `At that price ${series.instrument} moves in steps of ${tick}.`;
  return reject('price-off-tick', 'SEC-46', detail, { price, tick });
}
