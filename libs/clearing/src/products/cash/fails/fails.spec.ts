import type { Books } from '@test/books';
import { cashMarket, confirmDvp, confirmNet, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { clockTo, closeAt, closeDay, judgement, order } from '@test/orders';
import { paymentsOf } from '@test/tables';

const due = [cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '2010'), toSettlementDay({ S1: '2000' })];
const failed = [due, confirmDvp('BRAVO'), confirmDvp('ALPHA:S1', 600), clockTo('13:00:01')];

const paymentsAre = (kind: string, expected: object) => async (books: Books) =>
  expect(paymentsOf(await books.list('settlement-instructions', { kind, valueDate: books.today }))).toEqual(
    expected,
  );

describe('a fail (SEC-62)', () => {
  it('leaves the undelivered part and its money out of the day', () =>
    given(failed)
      .thenPayments({ ALPHA: '1210000', BRAVO: '-1210000' }) // 600 × 2,000 + 1,000 × 10
      .thenList('settlement-instructions', { instrument: 'S1' }, [
        { direction: 'deliver', quantity: 600, status: 'settled' },
        { direction: 'collect', quantity: 600, status: 'settled' },
      ])
      .thenList('fails', { by: 'ALPHA' }, [
        {
          direction: 'deliver',
          quantity: 400,
          value: '800000',
          age: 1,
          rolledTo: '2025-04-04',
          charges: '320',
        },
      ]));

  it("nets again the next day, with the difference between the two days' prices and a charge", () =>
    given(failed)
      .when(closeAt({ S1: '2050' }))
      .thenCheck(paymentsAre('dvp', { ALPHA: '800000', BRAVO: '-800000' })) // 820,000 − 20,000
      .thenCheck(paymentsAre('non-dvp', { ALPHA: '-320', BRAVO: '320' }))); // 800,000 × 0.04%

  it('ages, and is charged again, until it is delivered', async () => {
    const twice = [failed, closeAt({ S1: '2050' }), closeDay];
    await given(twice).thenList('fails', { participant: 'ALPHA' }, [
      { age: 2, ages: [{ since: '2025-04-03', quantity: 400 }], charges: '648' }, // 320 + 820,000 × 0.04%
    ]);
    await given(twice).when(confirmDvp('ALPHA:S1'), closeDay).thenList('fails', {}, []);
  });

  it('is netted away by an opposite trade', () =>
    given(
      cashMarket,
      sells('ALPHA', 'BRAVO', 100, 'S1', '10'),
      closeAt({ S1: '10' }),
      sells('BRAVO', 'ALPHA', 100, 'S1', '12'),
    )
      .when(closeDay, closeDay, clockTo('13:00:01'))
      .thenCheck(paymentsAre('dvp', { ALPHA: '-200', BRAVO: '200' }))
      .thenList('fails', {}, []));

  it('serves the oldest claims first, and equal ones pro rata', () =>
    given(
      [cashMarket, sells('ALPHA', 'DELTA', 200, 'S1', '10'), closeAt({ S1: '10' })],
      [
        sells('ALPHA', 'BRAVO', 300, 'S1', '10'),
        sells('ALPHA', 'CEDAR', 600, 'S1', '10'),
        closeDay,
        closeDay,
      ],
    )
      .when(confirmDvp('ALPHA:S1', 500), clockTo('13:00:01'))
      .thenList('fails', { direction: 'collect' }, [
        { participant: 'BRAVO', quantity: 200 },
        { participant: 'CEDAR', quantity: 400 },
      ]));

  it("skips the day before a convertible's coupon, and carries no interest into it", () =>
    // 178 days' interest at 3.65% is ¥17,800, which the issuer pays the deliverer as part of the coupon.
    given(
      cashMarket,
      register('CB', {
        class: 'convertible',
        tradingUnit: 1_000_000,
        coupon: '3.65',
        maturity: '2030-04-07',
      }),
      sells('ALPHA', 'BRAVO', 1_000_000, 'CB', '100'),
      toSettlementDay({ CB: '100' }),
    )
      .when(closeDay, closeDay)
      .thenList('fails', { participant: 'ALPHA' }, [{ rolledTo: '2025-04-07', value: '1000000', age: 2 }])
      .thenCheck(paymentsAre('dvp', { ALPHA: '1000000', BRAVO: '-1000000' })));

  it('on a no-fail day is marked, and its deliverer told (SEC-62-2)', () =>
    given(order('declare-no-fail-day', { date: '2025-04-03', ...judgement }), failed)
      .thenList('fails', { participant: 'ALPHA' }, [{ onNoFailDay: true }])
      .thenList('notices', { kind: 'fail-on-no-fail-day' }, [{ to: 'ALPHA' }]));
});

describe('a buy-in (SEC-63)', () => {
  const request = (quantity: number, participant = 'BRAVO') =>
    order('request-buy-in', { participant, instrument: 'S1', quantity }, participant);
  const buysIn = (quantity: number, buyer = 'ALPHA') =>
    sells('CEDAR', buyer, quantity, 'S1', '2100', 'buy-in');
  const boughtIn = [failed, request(300), buysIn(300), closeAt({ S1: '2050' })];

  it('settles the next day, at the cost of the one that failed (SEC-50(3), 54)', () =>
    given(boughtIn)
      // ALPHA pays 300 × (2,100 − 2,000) and the charge; BRAVO pays 300 × 2,000; 100 shares stay in DVP.
      .thenCheck(paymentsAre('non-dvp', { ALPHA: '-30320', BRAVO: '-599680', CEDAR: '630000' }))
      .thenCheck(paymentsAre('dvp', { ALPHA: '200000', BRAVO: '-200000' }))
      .thenList('settlement-instructions', { kind: 'buy-in' }, [
        { participant: 'BRAVO', direction: 'collect', quantity: 300, deadline: '2025-04-04T14:45:00+09:00' },
        { participant: 'CEDAR', direction: 'deliver', quantity: 300 },
      ])
      .thenList('fails', {}, [{ quantity: 100 }, { quantity: 100 }])
      .thenList('buy-ins', { by: 'BRAVO' }, [{ bought: 300, status: 'filled' }]));

  it('passes on only what its seller has delivered', () =>
    given(boughtIn).when(confirmNet('BUYIN')('BRAVO:S1')).thenRefused('not-yet-delivered'));

  it('cannot be settled with a slip (SEC-64(5))', () =>
    given(boughtIn)
      .when(order('offer-delivery-slip', { instruction: 'BUYIN-20250404-CEDAR:S1', reason: 'Late' }))
      .thenRefused('slip-not-allowed', 'SEC-64'));

  it('tells nobody who the others are', () =>
    given(boughtIn).thenCheck(async (books) => {
      for (const by of ['ALPHA', 'BRAVO', 'CEDAR']) {
        const seen = JSON.stringify([
          await books.list('events', { by }),
          await books.list('buy-ins', { by }),
        ]);
        expect(new Set(seen.match(/ALPHA|BRAVO|CEDAR/g))).toEqual(new Set([by]));
      }
    }));

  it.each([
    ['more-than-waited-for', [request(300), request(200)]],
    ['more-than-waited-for', [request(100, 'ALPHA')]],
    ['more-than-requested', [request(300), buysIn(400)]],
    ['not-the-house-account', [request(300), buysIn(300, 'ALPHA-C')]],
    ['no-fail-to-buy-in', [request(300), closeDay, buysIn(300)]],
  ])('is refused as %s', (code, orders) => given(failed).when(orders).thenRefused(code, 'SEC-63'));

  it('lapses when the fail is delivered after all', () =>
    given(failed, request(400), closeDay)
      .when(confirmDvp('ALPHA:S1'), closeDay)
      .thenList('buy-ins', { by: 'ALPHA' }, [{ status: 'lapsed' }]));

  it('can be withdrawn by its requester alone', () =>
    given(failed, request(400)).thenCheck(async (books) => {
      const [{ id }] = await books.list('buy-ins');
      expect((await books.send(order('withdraw-buy-in', { buyIn: id }, 'ALPHA'))).rejection?.status).toBe(
        403,
      );
      await books.run(order('withdraw-buy-in', { buyIn: id }, 'BRAVO'));
      expect(await books.list('buy-ins')).toMatchObject([{ status: 'withdrawn' }, { status: 'withdrawn' }]);
    }));
});
