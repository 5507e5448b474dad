import { addBusinessDays, daysBetween, type Decimal, type IsoDate } from '@seisan/kernel';
import { black76 } from '@seisan/pricing';
import type { Order } from '../../client';
import { order } from '../firms';
import { byDay, historyOf, shocks } from './history';

export const INDEX = 'DEMO';
const STRIKE = 29_000;
export const FUTURE = 'DEMO_FUTURE';
export const PUT = `DEMO_PUT_${STRIKE}`;
const LAST_TRADING_DAY = '2030-06-13';
const LEVEL = 30_000;

/** About 22% a year. */
const DAILY_VOLATILITY = 0.014;

const levelAt = (walk: number): Decimal => (LEVEL * Math.exp(DAILY_VOLATILITY * walk)).toFixed(2);

/** Four quiet days around a month's end, and then falls of 2.5%, 4% and 9%. */
export const closeOn = byDay(levelAt, [
  '30000.00',
  '30150.00',
  '29999.25',
  '30119.25',
  '29366.27',
  '28191.62',
  '25654.37',
  '26937.09',
  '26667.72',
]);

/** The put's, in percent. */
const volatilityOn = byDay(
  (walk) => (21 - walk).toFixed(1),
  ['20', '19', '20', '19', '26', '35', '60', '45', '42'],
);

const toTick = (price: number, tick: number): Decimal => String(Math.round(price / tick) * tick);

export const futureOn = (date: IsoDate): Decimal => toTick(Number(closeOn(date)), 10);

export function putOn(date: IsoDate): Decimal {
  const days = daysBetween(date, addBusinessDays(LAST_TRADING_DAY, 1));
  const premiumAt = black76({ right: 'put', strike: STRIKE, days, rate: 0 });
  return toTick(premiumAt(Number(closeOn(date)), Number(volatilityOn(date))), 5);
}

export const FUTURE_TERMS = { underlying: INDEX, multiplier: '1000', kind: 'index-future', tick: '10' };

export function indexListings(): Order[] {
  const terms = { ...FUTURE_TERMS, lastTradingDay: LAST_TRADING_DAY };
  const option = { kind: 'index-option', right: 'put', strike: String(STRIKE), tick: '5' };
  return [
    order('list-instrument', { ...terms, instrument: FUTURE }),
    order('list-instrument', { ...terms, instrument: PUT, ...option }),
    order('record-history', { underlying: INDEX, closes: historyOf(shocks('seisan demo'), levelAt) }),
  ];
}

export const indexPrices = (date: IsoDate): Order =>
  order('record-prices', {
    date,
    underlyings: [{ underlying: INDEX, price: closeOn(date) }],
    prices: [
      { instrument: FUTURE, price: futureOn(date) },
      { instrument: PUT, price: putOn(date), volatility: volatilityOn(date) },
    ],
  });
