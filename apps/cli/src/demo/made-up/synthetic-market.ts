import { addBusinessDays, daysBetween, known } from '@seisan/kernel';
import { black76 } from '@seisan/pricing';
import type { Market } from '../market';
import { bonds } from './bonds';
import { FIRST_DAY, historyOf, shocks } from './history';
import { shares } from './shares';
import { swaps } from './swaps';

const UNDERLYING = 'DEMO';
const LAST_TRADING_DAY = '2030-06-13';
const LEVEL = 30_000;
const STRIKE = 29_000;
const DAILY_VOLATILITY = 0.012;

/** Two calm days that end a month, and then the crash. A row is a day: the index's move and the put's volatility, both in percent. */
const SCRIPT = [
  [0, 20],
  [0.5, 19],
  [-0.5, 20],
  [0.4, 19],
  [-2.5, 26],
  [-4, 35],
  [-9, 60],
  [5, 45],
  [-1, 42],
] as const;

const toTick = (price: number, tick: number): string => String(Math.round(price / tick) * tick);

export function syntheticMarket(): Market {
  const [future, put] = ['DEMO_FUTURE', `DEMO_PUT_${STRIKE}`];
  let level = LEVEL;
  const script = new Map(
    SCRIPT.map(([move, volatility], day) => {
      level *= 1 + move / 100;
      return [addBusinessDays(FIRST_DAY, day), { level, volatility }];
    }),
  );
  return {
    description: 'A made-up market, in a made-up spring of 2030',
    days: [...script.keys()],
    underlying: UNDERLYING,
    future,
    put,
    otherBusiness: [shares, bonds, swaps],
    async open(client) {
      const terms = { underlying: UNDERLYING, multiplier: '1000', lastTradingDay: LAST_TRADING_DAY };
      await client.send('list-instrument', {
        ...terms,
        instrument: future,
        kind: 'index-future',
        tick: '10',
      });
      const option = { kind: 'index-option', right: 'put', strike: String(STRIKE), tick: '5' };
      await client.send('list-instrument', { ...terms, instrument: put, ...option });
      const closes = historyOf(shocks('seisan demo'), (walk) =>
        (LEVEL * Math.exp(DAILY_VOLATILITY * walk)).toFixed(2),
      );
      await client.send('record-history', { underlying: UNDERLYING, closes });
    },
    async recordPrices(client, date) {
      const { level: close, volatility } = known(script.get(date), date);
      const days = daysBetween(date, addBusinessDays(LAST_TRADING_DAY, 1));
      const premium = black76({ right: 'put', strike: STRIKE, days, rate: 0 })(close, volatility);
      await client.send('record-prices', {
        date,
        underlyings: [{ underlying: UNDERLYING, price: close.toFixed(2) }],
        prices: [
          { instrument: future, price: toTick(close, 10) },
          { instrument: put, price: toTick(premium, 5), volatility: String(volatility) },
        ],
      });
    },
  };
}
