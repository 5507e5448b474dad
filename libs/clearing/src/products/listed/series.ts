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
import { notListed } from '../../house/market-data/instruments';
import type { WithListed } from './define';
import { type Product, PRODUCTS } from './products';
import { isDelivered, isOption, type OptionSeries, type Series } from './terms';

export function findSeries(state: WithListed, instrument: string): Series | Rejection {
  return state.listed.series.get(instrument) ?? notListed(instrument);
}

/** The terms of a series in which something is open. */
export function seriesOf(state: WithListed, instrument: string): Series {
  return known(state.listed.series.get(instrument), instrument);
}

export function productOf({ kind }: Pick<Series, 'kind'>): Product {
  return PRODUCTS[kind];
}

export function tradingHasEnded(state: WithListed, series: Series): boolean {
  return series.lastTradingDay < state.day.businessDate;
}

/** Sellers declare their bonds until this many business days before they deliver them. */
const NOTICE_DAYS = 2;

/**
 * A series' last day on the list: its exercise day, its final settlement day, or the day on which its positions
 * are matched for delivery. A day that has been declared closed gives way to the next.
 */
export function finalDayOf(state: WithListed, series: Series): IsoDate {
  const postponedTo = state.listed.postponedTo.get(series.instrument);
  if (postponedTo !== undefined) return businessDaysAfter(state, postponedTo, 0);
  const { settlesIn } = productOf(series);
  const lag = settlesIn === 'cash' || settlesIn === 'bonds' ? 1 : 0;
  const earliest = businessDaysAfter(state, series.lastTradingDay, lag);
  if (settlesIn !== 'bonds' || series.deliveryDay === undefined) return earliest;
  const noticeDay = businessDaysAfter(state, series.deliveryDay, -NOTICE_DAYS);
  return noticeDay > earliest ? noticeDay : earliest;
}

/** True on a series' final day, whose close takes it off the list. */
export function expiresToday(state: WithListed, series: Series): boolean {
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
  if (isInRange || productOf(series).signedPrice) return undefined;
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

/** For a day's settlement price. */
export function refuseUnlessPriceable(
  state: WithListed,
  instrument: string,
  price: Decimal,
): Rejection | undefined {
  const series = seriesOf(state, instrument);
  if (
    isDelivered(series) &&
    tradingHasEnded(state, series) &&
    state.marketData.settlementPrices.has(instrument)
  ) {
    const detail = `${instrument} is delivered at the settlement price of its last trading day.`;
    return reject('trading-has-ended', 'SEC-73-11', detail, { instrument });
  }
  return refuseUnlessValidPrice(series, price);
}

/** The day of a split that has changed what the series' lots are since a date, if one has. */
export function splitSince(state: WithListed, series: Series, date: IsoDate): IsoDate | undefined {
  const splitOn = state.listed.splitOn.get(series.underlying) ?? '';
  return productOf(series).settlesIn === 'shares' && date < splitOn ? splitOn : undefined;
}
