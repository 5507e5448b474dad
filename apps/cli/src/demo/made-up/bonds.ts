import type { Order } from '../../client';
import { decision, order, trade } from '../firms';
import type { Business } from '../market';
import { byDay, historyOf, shocks } from './history';

export const JGB_HISTORY = 'DEMO-JGB';
export const JGB_FUTURE = 'DEMO_JGB_JUNE';
const CALL = 'DEMO_JGB_CALL_138';
export const BOND = 'DEMO_JGB_2038';

/** A month that no exchange lists, so that a delivery falls within the story. */
const EXPIRING = 'DEMO_JGB_APRIL';

/** Swap rates take the same shocks, the other way, so that futures hedge swaps. */
export const RATE_SHOCKS = shocks('seisan demo rates');
const DAILY_VOLATILITY = 0.002;

const futureAt = (walk: number): string => (138 * Math.exp(-DAILY_VOLATILITY * walk)).toFixed(2);

/** The third price is mistyped, and is corrected the next morning. */
const futureOn = byDay(futureAt, [
  '138',
  '138.05',
  '138.4',
  '138.02',
  '138.2',
  '138.45',
  '138.9',
  '138.7',
  '138.75',
]);
const callOn = byDay(
  (walk) => (0.65 - 0.13 * walk).toFixed(2),
  ['0.6', '0.62', '0.61', '0.6', '0.7', '0.85', '1.2', '1.05', '1.08'],
);
const bondAt = (walk: number): string => (99.5 * Math.exp(-DAILY_VOLATILITY * walk)).toFixed(2);
export const bondOn = byDay(bondAt, [
  '99.5',
  '99.54',
  '99.53',
  '99.51',
  '99.65',
  '99.83',
  '100.15',
  '100.01',
  '100.04',
]);

const terms = { underlying: JGB_HISTORY, multiplier: '1000000', tick: '0.01' };

const exercise = (quantity: number): Order =>
  order('exercise-option', { account: 'ALPHA-H', instrument: CALL, quantity });

export const bonds: Business = {
  shows: 'In JGB futures, a month has gone to delivery, and a mistyped price has been corrected.',
  qualifications: ['jgb-futures'],
  opening: [
    order('register-security', {
      instrument: BOND,
      name: 'Demo 10-year JGB',
      isin: 'JPDEMOBOND02',
      class: 'jgb',
      coupon: '1.2',
      maturity: '2038-03-20',
    }),
    order('record-history', {
      underlying: JGB_HISTORY,
      closes: historyOf(RATE_SHOCKS, futureAt),
    }),
    order('record-history', { underlying: BOND, closes: historyOf(RATE_SHOCKS, bondAt) }),
    order('list-instrument', {
      ...terms,
      instrument: JGB_FUTURE,
      kind: 'jgb-future',
      lastTradingDay: '2030-06-13',
    }),
    order('list-instrument', {
      ...terms,
      instrument: EXPIRING,
      kind: 'jgb-future',
      lastTradingDay: '2030-03-29',
      deliveryDay: '2030-04-05',
    }),
    order('list-instrument', {
      ...terms,
      instrument: CALL,
      kind: 'jgb-future-option',
      future: JGB_FUTURE,
      right: 'call',
      strike: '138',
      lastTradingDay: '2030-04-26',
    }),
  ],
  prices: (date) => [
    order('record-prices', {
      date,
      prices: [
        { instrument: JGB_FUTURE, price: futureOn(date) },
        { instrument: CALL, price: callOn(date) },
        { instrument: BOND, price: bondOn(date) },
        ...(date <= '2030-03-29' ? [{ instrument: EXPIRING, price: futureOn(date) }] : []),
      ],
    }),
  ],
  mornings: {
    '2030-04-02': [
      decision('correct-price', 'It was typed as 138.40.', {
        instrument: JGB_FUTURE,
        date: '2030-04-01',
        price: '138.04',
      }),
    ],
    '2030-04-10': [exercise(2)],
  },
  afternoons: {
    '2030-03-28': [
      trade('J1', EXPIRING, 'ALPHA-H', 'CEDAR-H', 3, '138'),
      trade('J2', JGB_FUTURE, 'ALPHA-H', 'BRAVO-H', 25, '138'),
      trade('J3', CALL, 'ALPHA-H', 'CEDAR-H', 10, '0.6'),
    ],
    '2030-04-01': [
      order('declare-delivery', {
        account: 'CEDAR-H',
        instrument: EXPIRING,
        bonds: [{ instrument: BOND, lots: 3 }],
      }),
    ],
    '2030-04-05': [exercise(3)],
    '2030-04-08': [
      trade('J4', JGB_FUTURE, 'ALPHA-H', 'CEDAR-C', 4, '138.7'),
      order('move-trade', { tradeId: 'J4', side: 'buy', to: 'ALPHA-C' }),
    ],
  },
};
