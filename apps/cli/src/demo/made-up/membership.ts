import { nationalHolidays } from '@seisan/kernel';
import type { Order } from '../../client';
import { AGENT, decision, deposit, FINANCIALS, order, RECKLESS, SURVIVORS, trade } from '../firms';
import type { Business } from '../market';
import { withItem } from '../sending';
import { FUTURE, futureOn, PUT, putOn } from './share-index';
import { MOTOR, motorOn } from './shares';

const CUSTOMER = `${RECKLESS}-C`;
const porting = { defaulter: RECKLESS, account: CUSTOMER };

const HOLIDAYS = [
  ...[...nationalHolidays(2030)].map((date) => ({ date })),
  { date: '2030-10-22', name: 'A made-up day of celebration' },
];

const report = (participant: string, date: string, changes: object = {}): Order =>
  order('report-financials', { participant, date, financials: { ...FINANCIALS, ...changes } });

/** Who clears, and how they are supervised: an agent's firm, the warnings before the default, and a customer's way out of it. */
export const membership: Business = {
  shows: `${RECKLESS}'s customer has been ported to ALPHA. MINNOW clears through ${AGENT}, and DELTA has applied to join.`,
  opening: [
    order('record-clearing-house', { name: 'Example Clearing House' }),
    order('record-holidays', { holidays: HOLIDAYS }),
    order('register-non-clearing-participant', {
      participant: AGENT,
      nonClearing: 'MINNOW',
      name: 'Minnow Example Trading',
      qualifications: ['index', 'cash'],
    }),
    ...SURVIVORS.map((firm) => order('publish-account', { account: `${firm}-C`, label: 'For give-ups' })),
    deposit('MINNOW-H', '40000000'),
    deposit(CUSTOMER, '5000000'),
    ...SURVIVORS.map((firm) => report(firm, '2030-02-28')),
  ],
  mornings: {
    '2030-03-19': [order('defer-delivery', { account: 'MINNOW-H', instrument: MOTOR, quantity: 1000 })],
    '2030-03-21': [
      withItem('deferrals', {}, ({ id: deferral }) => [order('complete-deferral', { deferral })]),
    ],
    '2030-04-08': [
      decision('change-deadline', "The banks' queues are long after the crash.", {
        date: '2030-04-08',
        kind: 'derivatives',
        direction: 'pay',
        time: '13:30',
      }),
    ],
  },
  afternoons: {
    '2030-03-15': [
      trade('M1', MOTOR, 'ALPHA-C', 'MINNOW-H', 1000, motorOn('2030-03-15')),
      trade('M2', FUTURE, 'BRAVO-C', 'MINNOW-H', 6, futureOn('2030-03-15')),
    ],
    '2030-03-29': [trade('M3', PUT, CUSTOMER, 'CEDAR-H', 5, putOn('2030-03-29'))],
    '2030-04-02': [
      report(RECKLESS, '2030-03-31', { capitalRatio: '115' }),
      order('file-report', {
        participant: 'ALPHA',
        matter: 'periodic-report',
        date: '2030-03-31',
        details: 'The report for the year to March.',
      }),
    ],
    '2030-04-03': [
      decision('order-improvement', 'Its positions are large for its capital.', { participant: RECKLESS }),
    ],
    '2030-04-08': [
      order('offer-porting', { ...porting, participant: 'ALPHA' }),
      decision('port-account', 'The customer has asked for it.', { ...porting, to: 'ALPHA' }),
    ],
    '2030-04-09': [
      order('apply-for-qualification', {
        participant: 'DELTA',
        name: 'Delta Example Securities',
        type: 'securities-firm',
        scope: 'own',
        qualifications: ['index'],
        financials: FINANCIALS,
      }),
    ],
  },
};
