import { clockTo, decision, deposit, order, trade } from '../firms';
import type { Business } from '../market';
import { withItem } from '../sending';
import { FUTURE, FUTURE_TERMS, futureOn, INDEX, PUT, putOn } from './share-index';

const EXPIRING = 'DEMO_FUTURE_MARCH';
const LAST_TRADING_DAY = '2030-03-14';

/** A customer of ALPHA's, which hedges its shares. */
export const PENSION = 'ALPHA-PENSION';

/** What a back office does with index futures on ordinary days: an expiry, an average, a transfer and a night trade. */
export const indexDesk: Business = {
  opening: [
    order('list-instrument', { ...FUTURE_TERMS, instrument: EXPIRING, lastTradingDay: LAST_TRADING_DAY }),
    order('open-account', { participant: 'ALPHA', account: PENSION, kind: 'customer' }),
    order('set-automatic-close-out', { account: PENSION, enabled: true }),
    deposit(PENSION, '100000000'),
  ],
  prices: (date) =>
    date <= LAST_TRADING_DAY
      ? [order('record-prices', { date, prices: [{ instrument: EXPIRING, price: futureOn(date) }] })]
      : [],
  afternoons: {
    '2030-03-13': [trade('X1', EXPIRING, 'BRAVO-H', PENSION, 12, '29900')],
    '2030-03-14': [
      trade('X2', FUTURE, 'BRAVO-H', PENSION, 4, '30200'),
      trade('X3', FUTURE, 'CEDAR-H', PENSION, 8, '30230'),
      order('average-trades', { account: PENSION, side: 'sell', tradeIds: ['X2', 'X3'], tradeId: 'ROLL' }),
    ],
    '2030-03-15': [order('record-final-price', { underlying: INDEX, date: '2030-03-15', price: '30312.45' })],
    '2030-03-19': [trade('X4', PUT, 'BRAVO-C', 'CEDAR-H', 5, putOn('2030-03-19'))],
    '2030-03-22': [
      order('request-transfer', { from: 'BRAVO-C', to: PENSION, instrument: PUT, side: 'buy', quantity: 5 }),
      withItem('transfers', {}, ({ transfer }) => [
        order('accept-transfer', { transfer }),
        decision('approve-transfer', 'The customer has changed its broker.', { transfer }),
      ]),
    ],
  },
  evenings: {
    '2030-04-09': [clockTo('2030-04-09', '17:05'), trade('N1', FUTURE, PENSION, 'BRAVO-H', 2, '26700')],
  },
};
