import { at } from '@seisan/kernel';
import { clockTo, decision, deposit, fundScenario, order, RECKLESS, SURVIVORS, trade } from '../firms';
import type { Business } from '../market';
import { type Step, withItem } from '../sending';
import { byDay, historyOf, shocks } from './history';

const CRUDE = 'DEMO_CRUDE_MAY';
const CRUDE_HISTORY = 'DEMO-CRUDE';
const GASOLINE = 'DEMO_GASOLINE_APRIL';
const LAST_GASOLINE_DAY = '2030-03-29';
const terms = { multiplier: '50', tick: '10' };

/** A customer of BRAVO's, which sells crude as a hedge and pays its differences out of its deposit. */
const PRODUCER = 'BRAVO-OIL';

const around = (price: number) => (walk: number) => String(price + 10 * Math.round(80 * walk));
const crudeOn = byDay(around(62_000), [
  '62000',
  '62200',
  '61900',
  '62100',
  '61000',
  '59500',
  '57000',
  '56200',
  '56500',
]);
const gasolineOn = byDay(around(80_000), ['80000', '80300']);

const DAY = '2030-04-08';
const defaulter = RECKLESS;

/** One survivor bids for a part of the open auction's only lot, and the award is made at `awardedAt`. */
const bid = (participant: string, account: string, step: object, awardedAt: string, award: string): Step =>
  withItem('auctions', { defaulter, status: 'open' }, ({ auction }) => [
    order('submit-bid', { auction, participant, account, lot: 'L1', steps: [step] }),
    clockTo(DAY, awardedAt),
    order(award, { auction }),
  ]);

const closeOutCrude = [
  order('open-position-auction', { defaulter, service: 'energy', closesAt: at(DAY, '15:30') }),
  bid('BRAVO', PRODUCER, { price: '55800', units: 20 }, '15:31', 'award-position-auction'),
  decision('propose-tear-up', '10 lots found no bid.', { defaulter, service: 'energy' }),
  withItem('tear-up-consultations', {}, ({ consultation }) => [
    ...SURVIVORS.map((participant) => order('answer-tear-up', { consultation, participant, agrees: true })),
    order('tear-up-positions', { consultation }),
  ]),
];

const replaceGasoline = [
  order('open-delivery-auction', { defaulter, instrument: GASOLINE, closesAt: at(DAY, '16:00') }),
  bid('CEDAR', 'CEDAR-H', { price: '81500', units: 3 }, '16:01', 'award-delivery-auction'),
  withItem('replacement-costs', {}, ({ claim }) => [
    order('claim-replacement-cost', {
      claim,
      participant: 'ALPHA',
      amount: '170000',
      evidence: 'An invoice for 100 kl at 82,000.',
    }),
    decision('decide-replacement-cost', 'The invoice is in order.', { claim, proven: '170000' }),
  ]),
];

export const energy: Business = {
  shows: `In energy and OTC JGBs, what ${RECKLESS} left has been auctioned, and 10 unsold lots have been torn up.`,
  qualifications: ['energy'],
  recklessQualifications: ['energy'],
  opening: [
    order('list-instrument', {
      ...terms,
      instrument: CRUDE,
      kind: 'energy-cash-future',
      underlying: CRUDE_HISTORY,
      lastTradingDay: '2030-05-31',
    }),
    order('list-instrument', {
      ...terms,
      instrument: GASOLINE,
      kind: 'energy-future',
      underlying: 'DEMO-GASOLINE',
      lastTradingDay: LAST_GASOLINE_DAY,
      deliveryDay: '2030-04-19',
    }),
    order('record-history', {
      underlying: CRUDE_HISTORY,
      closes: historyOf(shocks('seisan demo crude'), around(62_000)),
    }),
    fundScenario('OIL_DOWN', [{ factor: CRUDE_HISTORY, percent: '-25' }]),
    order('open-account', { participant: 'BRAVO', account: PRODUCER, kind: 'customer' }),
    order('set-automatic-close-out', { account: PRODUCER, enabled: true }),
    deposit(PRODUCER, '60000000'),
    order('request-paying-from-deposit', { account: PRODUCER }),
    decision('approve-paying-from-deposit', 'Its deposit is ample.', { account: PRODUCER }),
    deposit(`${RECKLESS}-H`, '10000000', 'clearing-fund'),
  ],
  prices: (date) => [
    order('record-prices', {
      date,
      prices: [
        { instrument: CRUDE, price: crudeOn(date) },
        ...(date <= LAST_GASOLINE_DAY ? [{ instrument: GASOLINE, price: gasolineOn(date) }] : []),
      ],
    }),
  ],
  afternoons: {
    '2030-03-14': [trade('E0', CRUDE, 'CEDAR-C', PRODUCER, 100, crudeOn('2030-03-14'))],
    '2030-03-28': [trade('E1', GASOLINE, 'ALPHA-C', `${RECKLESS}-H`, 5, '80000')],
    '2030-04-03': [
      trade('E2', CRUDE, PRODUCER, 'CEDAR-C', 100, crudeOn('2030-04-03')),
      order('close-out', { account: 'CEDAR-C', instrument: CRUDE, quantity: 100 }),
    ],
    '2030-04-05': [trade('E3', CRUDE, `${RECKLESS}-H`, PRODUCER, 30, '57000')],
  },
  evenings: { [DAY]: [...closeOutCrude, ...replaceGasoline] },
};
