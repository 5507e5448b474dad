import type { Order } from '../../client';
import { order, trade } from '../firms';
import type { Business } from '../market';
import { byDay } from './history';

export const MOTOR = 'DEMO_MOTOR';
const instrument = MOTOR;
export const motorOn = byDay(
  (walk) => (2000 + 30 * walk).toFixed(0),
  ['2000', '2010', '2005', '2020', '1970', '1900', '1750', '1820', '1800'],
);

const sale = (tradeId: string, buyer: string, seller: string, quantity: number, price: string): Order =>
  trade(tradeId, instrument, buyer, seller, quantity, price);

export const shares: Business = {
  shows: 'In shares, BRAVO has failed to deliver, and ALPHA has asked for a buy-in.',
  qualifications: ['cash'],
  opening: [
    order('register-security', {
      instrument,
      name: 'Demo Motor',
      isin: 'JPDEMOMOTOR1',
      class: 'share',
      tradingUnit: 100,
      listedQuantity: 2_500_000,
    }),
  ],
  prices: (date) => [order('record-prices', { date, prices: [{ instrument, price: motorOn(date) }] })],
  afternoons: {
    // More than 5% of the issue, which flags the deposit as a concentration.
    '2030-04-02': [
      order('deposit-collateral', {
        account: 'CEDAR-H',
        purpose: 'margin',
        asset: instrument,
        quantity: 150_000,
      }),
    ],
    '2030-04-01': [
      sale('S1', 'ALPHA-C', 'CEDAR-C', 5000, '2005'),
      sale('S2', 'CEDAR-H', 'ALPHA-H', 2000, '2008'),
    ],
    '2030-04-05': [sale('S3', 'ALPHA-C', 'BRAVO-C', 10_000, '1760')],
    '2030-04-09': [
      order('request-buy-in', { participant: 'ALPHA', instrument, quantity: 4000 }),
      sale('S4', 'CEDAR-C', 'ALPHA-H', 3000, '1805'),
    ],
  },
  shortDeliveries: { [`DVP-20300409-BRAVO:${instrument}`]: 6000 },
};
