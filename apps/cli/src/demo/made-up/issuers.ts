import type { IsoDate } from '@seisan/kernel';
import { decision, order, trade } from '../firms';
import type { Business } from '../market';
import { withItem } from '../sending';
import { OPENING_DAY } from './history';
import { PENSION } from './index-desk';
import { MOTOR, motorOn } from './shares';

const NEW_SHARES = 'DEMO_MOTOR_NEW';
const NEW_SHARES_SETTLE = '2030-03-25';
const POWER_BOND = 'DEMO_POWER_2035';

/** It is listed on two exchanges, until it is taken over. */
const FOODS = 'DEMO_FOODS';
const FOODS_CALL = 'DEMO_FOODS_CALL_900';
const BID_DAY = '2030-03-25';
const foodsOn = (date: IsoDate): string => (date < BID_DAY ? '820' : '1150');

const VOLUMES = { EAST: 41_000_000, WEST: 2_600_000 };

/** What issuers do, and what follows in the clearing house: new shares, a dividend, a bond that is late and a takeover. */
export const issuers: Business = {
  opening: [
    decision('amend-parameter', 'As on a live ledger.', {
      parameter: 'check-prices',
      value: true,
      effectiveDate: OPENING_DAY,
    }),
    order('register-security', {
      instrument: NEW_SHARES,
      name: 'Demo Motor, new shares',
      class: 'share',
      tradingUnit: 100,
    }),
    order('open-when-issued', {
      instrument: NEW_SHARES,
      lastTradingDay: '2030-03-18',
      settlementDate: NEW_SHARES_SETTLE,
      basePrice: '1990',
    }),
    order('announce-record-date', { instrument: MOTOR, date: '2030-03-29', kind: 'record-date' }),
    order('announce-dividend', {
      instrument: MOTOR,
      recordDate: '2030-03-29',
      paymentDate: '2030-04-04',
      amount: '25',
    }),
    order('register-security', {
      instrument: POWER_BOND,
      name: 'Demo Power 1.6% bond',
      class: 'corporate',
      coupon: '1.6',
      maturity: '2035-06-20',
    }),
    order('register-security', {
      instrument: FOODS,
      name: 'Demo Foods',
      class: 'share',
      tradingUnit: 100,
      markets: Object.keys(VOLUMES),
    }),
    ...Object.entries(VOLUMES).map(([market, volume]) =>
      order('record-exchange-volumes', {
        market,
        halfYear: '2029-H2',
        volumes: [{ instrument: FOODS, volume }],
      }),
    ),
    order('list-instrument', {
      instrument: FOODS_CALL,
      kind: 'securities-option',
      underlying: FOODS,
      right: 'call',
      strike: '900',
      multiplier: '100',
      tick: '0.5',
      lastTradingDay: '2030-06-13',
    }),
  ],
  prices: (date) => [
    order('record-prices', {
      date,
      prices: [
        { instrument: FOODS, price: foodsOn(date) },
        { instrument: POWER_BOND, price: '100.4' },
        ...(date <= NEW_SHARES_SETTLE
          ? [{ instrument: NEW_SHARES, price: String(Number(motorOn(date)) - 15) }]
          : []),
      ],
    }),
    ...Object.keys(VOLUMES).map((market) =>
      order('record-exchange-closes', {
        market,
        date,
        closes: [{ instrument: FOODS, price: foodsOn(date) }],
      }),
    ),
  ],
  mornings: {
    '2030-03-18': [
      order('offer-delivery-slip', {
        instruction: `NDVP-20300318-BRAVO:${POWER_BOND}`,
        reason: 'The bonds are out on loan.',
      }),
      withItem('delivery-slips', {}, ({ id: slip }) => [order('accept-delivery-slip', { slip })]),
    ],
  },
  afternoons: {
    '2030-03-14': [
      trade('W1', NEW_SHARES, 'ALPHA-H', 'CEDAR-H', 2000, '1995'),
      trade('B1', POWER_BOND, 'ALPHA-H', 'BRAVO-H', 100_000_000, '100.4'),
    ],
    '2030-03-18': [
      order('deposit-collateral', { account: PENSION, purpose: 'margin', asset: MOTOR, quantity: 20_000 }),
    ],
    [BID_DAY]: [
      decision('accept-price', 'A takeover has been announced.', { instrument: FOODS, date: BID_DAY }),
    ],
    '2030-04-02': [
      decision('record-delisting', 'The takeover has succeeded.', { instrument: FOODS }),
      order('rename-series', {
        instrument: FOODS_CALL,
        issueName: `${FOODS_CALL}A`,
        lastTradingDay: '2030-04-25',
      }),
    ],
  },
};
