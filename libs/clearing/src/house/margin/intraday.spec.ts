import { given } from '@test/given';
import { balanceOf, intradayPrices, intradayRun } from '@test/margin';
import { clockTo, closeAt, closeDay, deposit, market, prices, trade } from '@test/orders';

// Two lots at 35,000 need ¥8.4m. At 33,000 they need ¥7.92m, and the buyer has lost ¥4m.
const traded = [market, deposit('BRAVO-H', '8400000'), trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35000')];
const margined = (collateral: string) => [traded, deposit('ALPHA-H', collateral), closeAt({ FUT: '35000' })];
const fallen = [clockTo('10:00:00'), intradayPrices({ FUT: '33000' }), intradayRun()];
const callsAre = (...calls: object[]) => ['margin-calls', { purpose: 'margin' }, calls] as const;

describe('an intraday run', () => {
  it('adds the loss since the close, and calls with its own deadline', () =>
    given(margined('11919999'))
      .when(fallen)
      .thenList(...callsAre({ account: 'ALPHA-H', amount: '1', deadline: '2025-04-02T13:00:00+09:00' }))
      .thenList('margin-explanations', { account: 'ALPHA-H' }, [
        {
          intraday: '2025-04-02T10:00:00+09:00',
          requirement: '11920000',
          shares: [
            { position: 'FUT', share: '7920000' },
            { position: '(unsettled loss)', share: '4000000' },
          ],
        },
      ]));

  it('calls nothing of an account that is just covered, and releases nothing to one that has gained', () =>
    given(margined('11920000'))
      .when(fallen)
      .thenList(...callsAre())
      .thenList(...balanceOf('BRAVO-H', { requirement: '8400000' })));

  it("leaves the morning's call with its deadline, and asks once for the rest", async () => {
    const twice = [margined('8000000'), fallen, intradayRun()];
    await given(twice)
      .when(deposit('ALPHA-H', '400000'))
      .thenList(
        ...callsAre(
          { amount: '400000', deadline: '2025-04-02T11:00:00+09:00', status: 'met' },
          { amount: '3520000', status: 'open' },
        ),
      );
    await given(twice)
      .when(clockTo('13:00:01'))
      .thenList(...callsAre({ status: 'overdue' }, { status: 'overdue' }));
  });

  it('gives way to the close, whose call has an id of its own', () =>
    given(margined('8400000'), fallen)
      .when(closeAt({ FUT: '36000' }))
      .thenList('margin-calls', { account: 'ALPHA-H', purpose: 'margin' }, [
        { id: 'MC-20250402-ALPHA-H', status: 'superseded' },
        { id: 'MC-20250402.2-ALPHA-H', amount: '240000', status: 'open' },
      ])
      .thenCheck(async (books) =>
        expect((await books.list('margin-balances', { account: 'ALPHA-H' }))[0]).not.toHaveProperty(
          'intraday',
        ),
      ));

  it("margins the day's new trades at the latest prices", () =>
    given(margined('8400000'), intradayPrices({ FUT: '1000' }), closeAt({ FUT: '35000' }))
      .when(
        trade('T2', 'FUT', 'CEDAR-H', 'CEDAR-C', 1, '35100'),
        intradayRun({ deadline: '2025-04-03T00:00:00Z' }),
      )
      .thenList(
        ...callsAre(
          { account: 'CEDAR-C', amount: '4200000', deadline: '2025-04-03T09:00:00+09:00' },
          { account: 'CEDAR-H', amount: '4300000' },
        ),
      ));

  it('makes neither settlement prices nor history', () =>
    given(
      margined('8400000'),
      intradayPrices({ FUT: '33000' }, { underlyings: [{ underlying: 'NK225', price: '33000' }] }),
      intradayRun(),
    )
      .when(closeDay)
      .thenRefused('price-missing')
      .thenList('prices', { date: '2025-04-02' }, [])
      .thenList('price-history', { date: '2025-04-02' }, []));

  it('prefers a settlement price, once there is one', () =>
    given(margined('8400000'), prices({ FUT: '35000' }))
      .when(fallen)
      .thenList(...callsAre()));

  it('is refused without a price, or with one that its underlying has left behind', async () => {
    await given(traded)
      .when(intradayRun())
      .thenRefused('price-missing', undefined, { missing: ['FUT'] });
    await given(margined('1'), intradayPrices({}, { underlyings: [{ underlying: 'NK225', price: '30000' }] }))
      .when(intradayRun())
      .thenRefused('price-missing', undefined, { missing: ['FUT'] });
  });

  it('needs a deadline still to come, and sound prices', async () => {
    await given()
      .when(intradayRun({ deadline: '2025-04-01T08:00:00+09:00' }))
      .thenRefused('deadline-in-the-past');
    await given()
      .when(intradayRun({ deadline: '2025-04-01T08:00:01+09:00' }))
      .thenAccepted();
    await given(market)
      .when(intradayPrices({ FUT: '0' }))
      .thenRefused('price-out-of-range');
  });
});
