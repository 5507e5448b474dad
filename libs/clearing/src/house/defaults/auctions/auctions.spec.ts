import { declare, openAuction, refusalOf, resultsIn } from '@test/auctions';
import { given } from '@test/given';
import { admitToAll, decide, firms, oil, settleAt } from '@test/listed';
import { admit, clockTo, list, order, trade } from '@test/orders';
import { paymentsOf, positionsOf } from '@test/tables';
import fc from 'fast-check';
import { shareHalfUp } from '../../../products/listed/default/failed-deliveries';
import { award, unitsIn } from './award';

describe('the award', () => {
  const bids = (...steps: [id: string, price: string, units: number][]) =>
    steps.map(([id, price, units]) => ({ id, price, units }));
  const won = ({ fills }: { fills: readonly { id: string; units: number }[] }) =>
    fills.map(({ id, units }) => `${id}${units}`).join(' ');
  const seeds = Array.from({ length: 30 }, (_, seed) => String(seed));

  it('draws the units that cannot be shared among those that lost a fraction (JGB-9(5))', () => {
    // 5 units over 4, 3 and 3 are 2, 1.5 and 1.5.
    const tied = bids(['A', '7', 4], ['B', '7.0', 3], ['C', '7', 3]);
    const outcomes = seeds.map((seed) =>
      won(award({ units: 5, best: 'lowest', ties: 'pro-rata' }, tied, seed)),
    );
    expect(new Set(outcomes)).toEqual(new Set(['A2 B2 C1', 'A2 B1 C2']));
  });

  it('gives a tie to the larger bid, and draws between equals (JGB-5-5(4))', () => {
    const tied = bids(['A', '0.5', 2], ['B', '0.4', 3], ['C', '0.4', 5], ['D', '0.4', 3], ['E', '0.3', 9]);
    const outcomes = seeds.map((seed) =>
      won(award({ units: 9, best: 'highest', ties: 'larger-bid' }, tied, seed)),
    );
    expect(new Set(outcomes)).toEqual(new Set(['A2 C5 B2', 'A2 C5 D2']));
  });

  it('fills all it can, no bid beyond its size, and no worse price while a better is unfilled', () => {
    const steps = fc.array(fc.tuple(fc.integer({ min: -3, max: 3 }), fc.integer({ min: 1, max: 1e9 })), {
      maxLength: 12,
    });
    const ties = fc.constantFrom('pro-rata' as const, 'larger-bid' as const);
    const holds = fc.property(steps, fc.integer({ min: 1, max: 4e9 }), ties, (given, units, ties) => {
      const all = given.map(([price, units], id) => ({ id, price: String(price), units }));
      const { fills, unfilled } = award({ units, best: 'lowest', ties }, all, 'seed');
      expect([unitsIn(fills), unfilled]).toEqual([
        Math.min(units, unitsIn(all)),
        Math.max(units - unitsIn(all), 0),
      ]);
      const worst = Math.max(...fills.map(({ price }) => Number(price)));
      for (const bid of all) {
        const filled = fills.find(({ id }) => id === bid.id)?.units ?? 0;
        expect(filled).toBeLessThanOrEqual(bid.units);
        expect(filled).toBeGreaterThanOrEqual(Number(bid.price) < worst ? bid.units : 0);
      }
    });
    fc.assert(holds, { seed: 9 });
  });

  it('rounds shares of a failed delivery half up, and corrects them by lot (COM-21(1))', () => {
    const outcomes = (lots: number, held: number[]) =>
      new Set(
        seeds.map((seed) =>
          [...shareHalfUp(lots, new Map(held.map((each, id) => [`P${id}`, each])), seed).values()].join(''),
        ),
      );
    expect(outcomes(5, [3, 3, 4])).toEqual(new Set(['122', '212'])); // 1.5, 1.5 and 2 round to one too many
    expect(outcomes(4, [2, 2, 2])).toEqual(new Set(['211', '121', '112'])); // and 1.33 each to one too few
  });
});

/** ALPHA is long 10 lots of 50 kl, last marked at 60,000, when it defaults on 2 April. */
const defaulted = [
  [firms, admitToAll('DELTA'), admit('EAGLE'), list(oil)],
  trade('T1', 'OIL', 'ALPHA-H', 'BRAVO-H', 4, '60000'),
  trade('T2', 'OIL', 'ALPHA-H', 'BRAVO-C', 2, '60000'),
  trade('T3', 'OIL', 'ALPHA-H', 'CEDAR-H', 4, '60000'),
  settleAt({ OIL: '60000' }),
];
const auctioned = (
  check: (books: any, sale: Awaited<ReturnType<typeof openAuction>>) => Promise<void>,
  ...more: any[]
) =>
  given(defaulted, more)
    .when(declare('ALPHA'))
    .thenCheck(async (books) =>
      check(books, await openAuction(books, 'open-position-auction', { service: 'energy' })),
    );

describe('a position auction', () => {
  it('sells from the highest price down, each lot at its own, across a restart', () =>
    auctioned(async (books, { bid, apply, award }) => {
      await books.run(apply('CEDAR'), bid('BRAVO', { 50000: 10 }), bid('BRAVO', { 59000: 4, 58000: 6 }));
      await books.run(
        bid('DELTA', { 58000: 3 }, { account: 'DELTA-C' }),
        bid('CEDAR', { 59500: 1 }),
        bid('CEDAR', {}),
      );
      await books.restart();
      await books.run(award());
      // 4 lots lose 1,000 and 6 lose 2,000, times 50. The 6 are shared 4 : 2.
      expect(resultsIn(books)).toEqual({ 'ALPHA-H energy': '-800000' });
      expect(books.sequencer.state.defaults.cases.get('ALPHA').auctions).toMatchObject([
        { missedBid: ['CEDAR'], wonShares: { BRAVO: '0.8', DELTA: '0.2' } },
      ]);
      await books.run(settleAt({ OIL: '60000' }));
      expect(paymentsOf(await books.list('settlement-instructions', { valueDate: books.today }))).toEqual({
        BRAVO: '600000',
        DELTA: '200000',
      });
      expect(positionsOf(await books.list('positions'))).toEqual({
        'BRAVO-C OIL': [0, 2],
        'BRAVO-H OIL': [8, 4],
        'CEDAR-H OIL': [0, 4],
        'DELTA-C OIL': [2, 0],
      });
    }));

  it('shows no bid, bidder or winner to another participant, in any list or event', () =>
    auctioned(async (books, { bid, apply, award, auction }) => {
      await books.run(apply('DELTA'), bid('DELTA', { 57770: 10 }), bid('CEDAR', { 51230: 1 }));
      const seenBy = async (by?: string) =>
        JSON.stringify([
          await books.list('events', { by, subject: auction }),
          ...(await Promise.all(
            ['events', 'auctions', 'auction-bids', 'notices', 'positions'].map((name) =>
              books.list(name, { by }),
            ),
          )),
        ]);
      for (const step of [[], award()]) {
        await books.run(step);
        expect(await seenBy()).toMatch(/57770.*51230/);
        expect(await seenBy('CEDAR')).toMatch(/51230/);
        expect(await seenBy('CEDAR')).not.toMatch(/DELTA|57770|ALPHA-H/);
        expect(await seenBy('ALPHA')).not.toMatch(/DELTA|51230/);
        expect(await seenBy('EAGLE')).not.toMatch(new RegExp(auction));
      }
      expect(await books.list('auction-bids', { by: 'DELTA' })).toMatchObject([
        { won: [{ price: '57770', units: 10 }] },
      ]);
    }));

  it('refuses what breaks its terms', () =>
    auctioned(async (books, { bid, apply, auction }) => {
      const extend = (time: string) =>
        order('extend-auction', { auction, closesAt: `2025-04-02T${time}:00+09:00` });
      for (const [orders, code] of [
        [bid('EAGLE', { 59000: 1 }), 'unknown-auction'],
        [bid('ALPHA', { 59000: 1 }), 'unknown-auction'],
        [bid('BRAVO', { 59005: 1 }), 'price-off-step'],
        [bid('BRAVO', { 59000: 6, 58000: 5 }), 'bid-exceeds-lot'],
        [bid('BRAVO', { '59000': 1, '59000.0': 1 }), 'price-repeated'],
        [bid('BRAVO', { 59000: 1 }, { lot: 'L2' }), 'unknown-lot'],
        [bid('BRAVO', { 59000: 1 }, { account: 'CEDAR-H' }), 'not-own-account'],
        [[apply('BRAVO'), apply('BRAVO')], 'already-applied'],
        [order('award-position-auction', { auction }), 'bidding-still-open'],
        [order('award-swap-auction', { auction }), 'other-kind-of-auction'],
        [order('close-out-positions', { defaulter: 'ALPHA', to: 'BRAVO-H' }), 'under-auction'],
        [extend('09:00'), 'no-time-to-bid'],
        [[clockTo('10:00:00'), bid('BRAVO', { 59000: 1 })], undefined],
        [[clockTo('10:00:01'), bid('BRAVO', { 59000: 1 })], 'bidding-closed'],
        [[extend('11:00'), bid('BRAVO', { 59000: 1 })], undefined],
        [[decide('cancel-auction', { auction }), bid('BRAVO', { 59000: 1 })], 'unknown-auction'],
      ] as const) {
        expect(await refusalOf(books, orders as any)).toBe(code);
      }
    }));

  it('passes over a bidder that has since defaulted', () =>
    auctioned(async (books, { bid, award }) => {
      await books.run(bid('DELTA', { 60000: 10 }), bid('CEDAR', { 59000: 3 }), declare('DELTA'), award());
      expect(await books.list('auctions')).toMatchObject([{ status: 'partly-awarded' }]);
      expect(positionsOf(await books.list('positions'))).toMatchObject({
        'ALPHA-H OIL': [7, 0],
        'CEDAR-H OIL': [3, 4],
      });
    }));
});

describe('a tear-up (COM-22)', () => {
  const propose = (more: object = {}) =>
    decide('propose-tear-up', {
      defaulter: 'ALPHA',
      service: 'energy',
      prices: [{ instrument: 'OIL', price: '57000' }],
      ...more,
    });
  async function consult(books: any) {
    await books.run(propose());
    const [{ consultation, closesAt }] = await books.list('tear-up-consultations', { by: 'BRAVO' });
    const answer = (participant: string, agrees: boolean) =>
      order('answer-tear-up', { consultation, participant, agrees }, participant);
    return { consultation, closesAt, answer, tearUp: order('tear-up-positions', { consultation }) };
  }

  it("shares the net of all the defaulter's accounts among those that agree, by their opposite net", () =>
    auctioned(
      async (books, { award }) => {
        expect(await refusalOf(books, propose())).toBe('auction-first');
        await books.run(award());
        const { closesAt, answer, tearUp } = await consult(books);
        expect(closesAt).toBe('2025-04-03T10:00:01+09:00');
        expect(await refusalOf(books, answer('BRAVO', true), answer('CEDAR', true), tearUp)).toBe(
          'consultation-still-open',
        );
        await books.restart();
        await books.run(answer('DELTA', false), tearUp);
        // A net 5 over BRAVO's 6 and CEDAR's 4 is 3 and 2; BRAVO's 3 over 4 and 2 is 2 and 1.
        expect(positionsOf(await books.list('positions'))).toEqual({
          'BRAVO-C OIL': [0, 1],
          'BRAVO-H OIL': [0, 2],
          'CEDAR-H OIL': [0, 2],
          'DELTA-H OIL': [5, 0],
        });
        expect(resultsIn(books)).toEqual({ 'ALPHA-H energy': '-1500000', 'ALPHA-C energy': '750000' }); // 3,000 × 50 a lot
        await books.run(settleAt({ OIL: '60000' }));
        expect(paymentsOf(await books.list('settlement-instructions', { valueDate: books.today }))).toEqual({
          BRAVO: '450000',
          CEDAR: '300000',
        });
      },
      trade('T4', 'OIL', 'DELTA-H', 'ALPHA-C', 5, '60000'),
    ));

  it('ends no more than those that agreed hold, once the time for answers is over', () =>
    auctioned(async (books, { bid, award }) => {
      await books.run(bid('DELTA', { 10: 10 }), award({ declined: ['L1'] }));
      const { consultation, answer, tearUp } = await consult(books);
      await books.run(settleAt({ OIL: '60000' }), clockTo('10:00:02'));
      expect(await refusalOf(books, answer('CEDAR', true))).toBe('consultation-over');
      expect(await refusalOf(books, tearUp)).toBe('nobody-agreed');
      await books.run(
        order('extend-tear-up-consultation', { consultation, closesAt: '2025-04-03T12:00:00+09:00' }),
      );
      await books.run(answer('CEDAR', true), clockTo('12:00:01'), tearUp);
      expect(await books.list('tear-ups')).toMatchObject([
        { account: 'CEDAR-H', quantity: 4, price: '57000' },
      ]);
      expect(positionsOf(await books.list('positions'))).toMatchObject({ 'ALPHA-H OIL': [6, 0] });
    }));
});
