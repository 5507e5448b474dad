import { given } from '@test/given';
import { corn, firms, jgb, jgbCall, oil, settleAt } from '@test/listed';
import {
  clockTo,
  closeAt,
  closeDay,
  finalPrice,
  future,
  judgement,
  list,
  market,
  order,
  trade,
} from '@test/orders';

const buy = (tradeId: string, quantity: number, price: string, instrument = 'FUT', more: object = {}) =>
  trade(tradeId, instrument, 'ALPHA-H', 'BRAVO-H', quantity, price, more);
const ten = buy('1', 10, '35000');
const cancel = (tradeId = '1', more: object = {}) =>
  order('cancel-trade', { tradeId, ...judgement, ...more });
const correct = (terms: object, tradeId = '1') => order('correct-trade', { tradeId, ...terms, ...judgement });
const pass = (tradeId: string, to: string, quantity?: number) => [
  order('give-up', { tradeId, side: 'buy', to, quantity }),
  order('take-up', { tradeId, side: 'buy' }),
];
const close = closeAt({ FUT: '35100' });

describe('cancelling a listed trade', () => {
  it('on its own day leaves nothing', () =>
    given(market, ten, buy('2', 2, '200', 'PUT'), cancel('2'))
      .when(cancel(), closeDay)
      .thenPositions({})
      .thenPayments({})
      .thenList('trades', { tradeId: '1' }, Array(2).fill({ status: 'cancelled', quantity: 10 })));

  it('after its close gives back what it has paid, and leaves the past as it was', () =>
    given(market, ten, buy('2', 1, '35000'), close)
      .when(cancel(), closeAt({ FUT: '35300' }))
      .thenPositions({ 'ALPHA-H FUT': [1, 0], 'BRAVO-H FUT': [0, 1] })
      .thenPayments({ ALPHA: '-800000', BRAVO: '800000' }) // 200 × 1,000, less 100 × 10,000
      .thenList('trades', { tradeId: '1', asOf: '2025-04-01' }, Array(2).fill({ status: 'novated' })));

  it('shows in a dry run who pays what, and then tells each of them its own part', async () => {
    const givenUp = [market, ten, pass('1', 'CEDAR-C', 4), close];
    await given(givenUp)
      .thenCheck(async (books) => {
        const [made] = await books.rehearse(cancel());
        expect(made!.data.receives).toEqual({ ALPHA: '-600000', CEDAR: '-400000', BRAVO: '1000000' });
      })
      .thenList('trades', { status: 'cancelled' }, []);
    await given(givenUp)
      .when(cancel())
      .thenList('corrections', {}, [{ corrects: 'trade:1' }])
      .thenList('correction-differences', { by: 'ALPHA' }, [{ account: 'ALPHA-H', amount: '-600000' }])
      .thenList('notices', { by: 'CEDAR', kind: 'trade-cancelled' }, [
        { figures: { account: 'CEDAR-C', amount: '-400000' } },
      ])
      .thenCheck(async (books) => {
        expect(JSON.stringify(await books.list('events', { by: 'BRAVO', subject: 'trade:1' }))).not.toMatch(
          /ALPHA|CEDAR/,
        );
      });
  });

  it('reopens what was closed out against it', () =>
    given(
      market,
      ten,
      trade('2', 'FUT', 'CEDAR-H', 'ALPHA-H', 4, '35050'),
      order('close-out', { account: 'ALPHA-H', instrument: 'FUT', quantity: 4 }),
    )
      .when(cancel())
      .thenPositions({ 'ALPHA-H FUT': [0, 4], 'CEDAR-H FUT': [4, 0] }));

  it('ends an offer of it, and lets nobody pass it on or report it again', async () => {
    const cancelled = [market, ten, order('give-up', { tradeId: '1', side: 'buy', to: 'CEDAR-C' }), cancel()];
    await given(cancelled)
      .when(ten)
      .thenRefused('duplicate-trade')
      .thenList('give-ups', {}, [{ status: 'lapsed' }]);
    await given(cancelled).when(pass('1', 'CEDAR-C')[0]!).thenRefused('unknown-trade');
    await given(cancelled).when(cancel()).thenRefused('trade-cancelled');
  });

  it('takes a night trade out before its day', () =>
    given(market, clockTo('17:30:00'), buy('1', 2, '200', 'PUT'))
      .when(cancel(), closeDay, closeDay)
      .thenPayments({})
      .thenList('balances', {}, []));

  it("takes it out of a commodity's settlement price", async () => {
    const at = (time: string) => ({ executedAt: `2025-04-01T${time}:00+09:00` });
    await given(
      firms,
      list(oil),
      buy('0', 1, '70000', 'OIL', at('10:00')),
      buy('1', 1, '7000', 'OIL', at('11:00')),
    )
      .when(cancel(), closeDay)
      .thenList('prices', {}, [{ price: '70000' }]);
    await given(
      firms,
      list(corn),
      buy('0', 1, '30000', 'CORN', at('14:00')),
      buy('1', 1, '3000', 'CORN', at('13:30')),
    )
      .when(correct({ price: '30040', quantity: 3 }), closeDay)
      .thenList('prices', {}, [{ price: '30030' }]);
  });
});

describe('correcting a listed trade', () => {
  it("pays an option's premium as it should have been", () =>
    given(market, buy('1', 2, '250', 'PUT'), closeAt({ PUT: '200' }))
      .when(correct({ price: '205', quantity: 3 }), closeAt({ PUT: '200' }))
      .thenPositions({ 'ALPHA-H PUT': [3, 0], 'BRAVO-H PUT': [0, 3] })
      .thenPayments({ ALPHA: '-115000', BRAVO: '115000' }) // 3 × 205,000 less 2 × 250,000
      .thenList('trades', { by: 'ALPHA' }, [{ status: 'corrected', quantity: 3, price: '205' }]));

  it('takes lots first from the account that kept the rest, and then from the latest taker', () =>
    given(market, ten, pass('1', 'CEDAR-C', 3), pass('1', 'CEDAR-H', 4))
      .when(correct({ quantity: 5 }))
      .thenPositions({ 'CEDAR-C FUT': [3, 0], 'CEDAR-H FUT': [2, 0], 'BRAVO-H FUT': [0, 5] }));

  it('works an average out again, for the account that took it up', () =>
    given(market, buy('1', 1, '36000'), buy('2', 3, '35040'))
      .when(
        order('average-trades', { account: 'ALPHA-H', side: 'buy', tradeIds: ['1', '2'], tradeId: 'A' }),
        pass('A', 'CEDAR-C'),
        close,
        correct({ price: '35000' }),
        close,
      )
      .thenPayments({ CEDAR: '1000000', BRAVO: '-1000000' })
      .thenList('trades', { by: 'CEDAR' }, [
        { tradeId: 'A', price: '35030', quantity: 4, status: 'corrected' },
      ])
      .thenList('trades', { by: 'ALPHA', tradeId: '1' }, [{ price: '35000', status: 'averaged' }]));

  it.each([
    [{}, 'malformed-request'],
    [{ quantity: 2e9 }, 'malformed-request'],
    [{ price: '35000.0', quantity: 10 }, 'nothing-to-correct'],
    [{ price: '35001' }, 'price-off-tick'],
    [{ price: '35010', tradeDate: '2025-04-02' }, 'unknown-trade'],
  ])('refuses %j as %s', (terms, code) => given(market, ten).when(correct(terms)).thenRefused(code));

  it('wants to know which of two trades with one id is meant', async () => {
    const twice = [market, ten, close, buy('1', 1, '35100')];
    await given(twice).when(cancel()).thenRefused('ambiguous-trade');
    await given(twice)
      .when(cancel('1', { tradeDate: '2025-04-01' }))
      .thenPositions({ 'ALPHA-H FUT': [1, 0], 'BRAVO-H FUT': [0, 1] });
  });
});

describe('what stands in the way', () => {
  const declared = [
    firms,
    list(jgb),
    list(jgbCall),
    buy('1', 2, '1', 'JGB-CALL'),
    order('exercise-option', { account: 'ALPHA-H', instrument: 'JGB-CALL', quantity: 1 }),
  ];
  const expiring = list(future, { instrument: 'APR', lastTradingDay: '2025-04-01' });

  it.each([
    ['declaration', declared],
    ['lots-gone', [declared, settleAt({ JGB: '139', 'JGB-CALL': '1' })]],
    [
      'default',
      [
        market,
        ten,
        pass('1', 'CEDAR-C', 1),
        order('declare-default', { participant: 'CEDAR', ...judgement }),
      ],
    ],
    [
      'expiry',
      [
        market,
        expiring,
        buy('1', 1, '35000', 'APR'),
        closeAt({ APR: '35000' }),
        finalPrice('35000'),
        closeDay,
      ],
    ],
  ])('is named: %s', (obstacle, before) =>
    given(before).when(cancel()).thenRefused('correction-blocked', 'SEISAN', { obstacle }),
  );
});
