import { at } from '@seisan/kernel';
import type { Order } from '../../client';
import { clockTo, deposit, order, RECKLESS } from '../firms';
import type { Business } from '../market';
import { withItem } from '../sending';
import { BOND, bondOn } from './bonds';

const TRUST = 'ALPHA-TRUST';
const DAY = '2030-04-08';

/** Yen that each offers for the defaulter's bonds. A bid is what the bidder would be paid, so it is negative. */
const OFFERS = { ALPHA: '199700000', BRAVO: '199900000' };

const outright = (tradeId: string, buyer: string, seller: string, face: number, price: string): Order =>
  order('novate-jgb-trade', {
    tradeId,
    instrument: BOND,
    buyer,
    seller,
    face,
    price,
    settlementDate: '2030-04-15',
  });

export const otcBonds: Business = {
  qualifications: ['jgb-otc'],
  recklessQualifications: ['jgb-otc'],
  opening: [
    order('open-account', { participant: 'ALPHA', account: TRUST }),
    order('designate-trust-account', { account: TRUST }),
    order('register-jgb-basket', { basket: 'GC', name: 'General collateral', issues: [BOND] }),
    deposit(TRUST, '50000000'),
    deposit(`${RECKLESS}-H`, '100000000', 'clearing-fund'),
  ],
  afternoons: {
    '2030-03-21': [
      order('novate-basket-repo', {
        tradeId: 'R1',
        basket: 'GC',
        buyer: TRUST,
        seller: 'CEDAR-H',
        amount: '1000000000',
        rate: '0.48',
        endDate: '2030-03-27',
      }),
    ],
    '2030-04-02': [outright('O0', `${RECKLESS}-H`, TRUST, 200_000_000, bondOn('2030-04-02'))],
    [DAY]: [outright('O1', 'BRAVO-H', 'ALPHA-H', 300_000_000, '100')],
  },
  evenings: {
    [DAY]: [
      order('open-stage-one-auction', {
        participant: RECKLESS,
        opensAt: at(DAY, '16:15'),
        closesAt: at(DAY, '17:00'),
      }),
      withItem('auctions', { defaulter: RECKLESS, status: 'open' }, ({ auction }) => [
        ...Object.keys(OFFERS).map((participant) => order('apply-to-bid', { auction, participant })),
        clockTo(DAY, '16:15'),
        ...Object.entries(OFFERS).map(([participant, offer]) =>
          order('submit-bid', { auction, participant, lot: 'L1', steps: [{ price: `-${offer}`, units: 1 }] }),
        ),
        clockTo(DAY, '17:01'),
        order('award-jgb-auction', { auction }),
      ]),
    ],
  },
};
