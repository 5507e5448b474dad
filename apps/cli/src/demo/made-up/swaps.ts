import { addBusinessDays } from '@seisan/kernel';
import { decision, deposit, fundScenario, order } from '../firms';
import type { Business } from '../market';
import { withItem } from '../sending';
import { BOND, JGB_FUTURE, JGB_HISTORY, RATE_SHOCKS } from './bonds';
import { byDay, historyOf, OPENING_DAY } from './history';

const YIELD = 'DEMO-YIELD';

/** In percentage points. */
const DAILY_VOLATILITY = 0.025;
const PAR_RATES = { '1Y': 0.6, '2Y': 0.78, '5Y': 1, '10Y': 1.3 };
const shiftOn = byDay(
  (walk) => (DAILY_VOLATILITY * walk).toFixed(3),
  ['0', '-0.005', '-0.004', '0', '-0.02', '-0.045', '-0.09', '-0.07', '-0.075'],
);

const TONA = '0.477';

/** A client of ALPHA's. Its swap began before it was cleared, so that a coupon falls within the story. */
const CLIENT = 'ALPHA-INSURER';
const SEASONED = {
  start: '2030-02-22',
  end: '2032-02-22',
  frequency: '1M',
  notional: '2000000000',
  fixedRate: '0.78',
  paysFixed: false,
};
const PAST_FIXINGS = Array.from({ length: 20 }, (_, day) => ({
  date: addBusinessDays(OPENING_DAY, -2 - day),
  price: TONA,
}));

const backup = { account: CLIENT, service: 'swaps', broker: 'BRAVO' };
const accounts = { account: 'ALPHA-H', futuresAccount: 'ALPHA-H' };

export const swaps: Business = {
  shows: 'In swaps, ALPHA pays fixed on ¥5bn, and cross-margins that with its JGB futures.',
  qualifications: ['swaps'],
  opening: [
    decision('amend-parameter', 'One made-up history stands for the whole curve.', {
      parameter: 'swap-rate-histories',
      value: { JPY: { '7Y': YIELD } },
      effectiveDate: OPENING_DAY,
    }),
    order('record-history', {
      underlying: YIELD,
      closes: historyOf(RATE_SHOCKS, (walk) => (1.1 + DAILY_VOLATILITY * walk).toFixed(3)),
    }),
    order('record-history', { underlying: 'TONA', closes: PAST_FIXINGS }),
    fundScenario('RATES_UP', [
      { factor: YIELD, change: '0.75' },
      { factor: JGB_HISTORY, percent: '-5' },
      { factor: BOND, percent: '-5' },
    ]),
    order('open-account', { participant: 'ALPHA', account: CLIENT, kind: 'customer' }),
    deposit(CLIENT, '30000000'),
    deposit('ALPHA-H', '50000000', 'customer-buffer'),
    order('set-customer-buffer', { account: CLIENT, cap: '40000000' }),
    order('allot-swap-allowance', { account: CLIENT, amount: '100000000' }),
    order('name-backup-broker', backup),
    order('confirm-backup-broker', backup),
  ],
  prices(date) {
    const shift = Number(shiftOn(date));
    const quotes = Object.entries(PAR_RATES).map(
      ([tenor, rate]) => [tenor, (rate + shift).toFixed(3)] as const,
    );
    return [
      order('record-history', {
        underlying: 'TONA',
        closes: [{ date: addBusinessDays(date, -1), price: TONA }],
      }),
      order('record-history', { underlying: YIELD, closes: [{ date, price: (1.1 + shift).toFixed(3) }] }),
      order('record-swap-curve', { date, quotes: Object.fromEntries(quotes) }),
    ];
  },
  afternoons: {
    '2030-03-21': [
      order('novate-swaps', {
        applicationId: 'SWAP-0',
        account: CLIENT,
        counterparty: 'BRAVO-H',
        swaps: [SEASONED],
      }),
    ],
    '2030-03-27': [
      withItem('swaps', { account: 'BRAVO-H' }, ({ swapId }) => [
        order('transfer-swaps', { from: 'BRAVO-H', to: 'CEDAR-H', swapIds: [swapId] }),
      ]),
      withItem('swap-transfers', {}, ({ transferId }) => [
        order('accept-swap-transfer', { transferId, account: 'CEDAR-H' }),
      ]),
    ],
    '2030-04-04': [
      order('novate-swaps', {
        applicationId: 'SWAP-1',
        account: 'ALPHA-H',
        counterparty: 'BRAVO-H',
        swaps: [
          {
            start: '2030-04-08',
            end: '2035-04-08',
            notional: '5000000000',
            fixedRate: '0.955',
            paysFixed: true,
          },
        ],
      }),
    ],
    '2030-04-08': [
      order('register-cross-margin-user', accounts),
      order('request-cross-margin', { ...accounts, positions: [{ instrument: JGB_FUTURE, lots: 20 }] }),
      order('accept-cross-margin', { account: accounts.account }),
    ],
  },
};
