import { given } from '@test/given';
import { firms, share } from '@test/listed';
import { clockTo, closeAt, judgement, market, order, trade } from '@test/orders';

const buy = (tradeId: string, quantity = 10, price = '35000') =>
  trade(tradeId, 'FUT', 'ALPHA-H', 'BRAVO-H', quantity, price);
const pass = (tradeId: string, to: string, quantity?: number) => [
  order('give-up', { tradeId, side: 'buy', to, quantity }),
  order('take-up', { tradeId, side: 'buy' }),
];
const close = closeAt({ FUT: '35100' });
const ids = (...tradeIds: string[]) => tradeIds.map((tradeId) => ({ tradeId }));

describe('/v1/trades', () => {
  it('has an item for each side, and shows a participant its own', () =>
    given(market)
      .when(buy('1'))
      .thenList('trades', {}, [
        { account: 'ALPHA-H', side: 'buy' },
        { account: 'BRAVO-H', side: 'sell' },
      ])
      .thenList('trades', { by: 'CEDAR', tradeId: '1' }, [])
      .thenList('trades', { by: 'ALPHA', account: 'BRAVO-H' }, [])
      .thenCheck(async (books) =>
        expect(await books.list('trades', { by: 'ALPHA' })).toEqual([
          {
            ...{ tradeId: '1', market: 'OSE', tradeDate: '2025-04-01', account: 'ALPHA-H', side: 'buy' },
            ...{
              instrument: 'FUT',
              quantity: 10,
              price: '35000',
              status: 'novated',
              position: expect.any(Number),
            },
          },
        ]),
      ));

  it("shows an account's earlier trades to the firm that has taken it over", () =>
    given(
      market,
      trade('1', 'FUT', 'ALPHA-C', 'BRAVO-H', 1, '35000'),
      buy('2'),
      trade('3', 'FUT', 'CEDAR-H', 'BRAVO-H', 1, '35000'),
      order('declare-default', { participant: 'ALPHA', ...judgement }),
      order('offer-porting', { defaulter: 'ALPHA', account: 'ALPHA-C', participant: 'CEDAR' }),
    )
      .when(order('port-account', { defaulter: 'ALPHA', account: 'ALPHA-C', to: 'CEDAR', ...judgement }))
      .thenList('trades', { by: 'CEDAR' }, ids('1', '3'))
      .thenList('trades', { by: 'ALPHA' }, ids('2')));

  it('has cash trades', () =>
    given(firms, share)
      .when(trade('1', 'KAPPA', 'ALPHA-H', 'BRAVO-H', 300, '2000'))
      .thenList('trades', { by: 'BRAVO' }, [
        { market: 'TSE', side: 'sell', amount: '600000', settlementDate: '2025-04-03' },
      ]));

  it('says what has become of each side, and where it came from', () =>
    given(market, buy('1', 1), buy('2', 3, '35040'))
      .when(
        order('average-trades', { account: 'ALPHA-H', side: 'buy', tradeIds: ['1', '2'], tradeId: 'A' }),
        pass('A', 'CEDAR-C', 1),
      )
      .thenList('trades', { side: 'buy' }, [
        { tradeId: '1', status: 'averaged', quantity: 1, changes: [{ trades: ids('A') }] },
        { tradeId: '2', status: 'averaged', quantity: 3 },
        {
          tradeId: 'A',
          status: 'novated',
          quantity: 3,
          price: '35030',
          changes: [{ trades: ids('1', '2') }, { lots: -1 }],
        },
        {
          tradeId: 'A',
          account: 'CEDAR-C',
          quantity: 1,
          changes: [{ change: 'taken-up', otherAccount: 'ALPHA-H' }],
        },
      ])
      .thenList('trades', { status: 'averaged' }, ids('1', '2')));

  it('keeps one item for an account that a side comes back to, and shows any earlier moment', () =>
    given(market, buy('1'), pass('1', 'CEDAR-C'), close)
      .when(pass('1', 'ALPHA-H', 4))
      .thenList('trades', { side: 'buy' }, [
        { account: 'ALPHA-H', status: 'novated', quantity: 4 },
        { quantity: 6 },
      ])
      .thenList('trades', { side: 'buy', asOf: '2025-04-01' }, [
        { status: 'given-up', quantity: 10 },
        { quantity: 10 },
      ]));

  it("finds a day's trades from the evening before to the last give-up", () =>
    given(
      market,
      buy('D1'),
      close,
      buy('D2'),
      clockTo('17:30:00'),
      buy('N3'),
      close,
      buy('D3'),
      close,
      buy('D4'),
      close,
    )
      .when(pass('D3', 'CEDAR-C'))
      .thenList('trades', { account: 'ALPHA-H', tradeDate: '2025-04-03' }, ids('N3', 'D3'))
      .thenList('trades', { account: 'CEDAR-C', tradeDate: '2025-04-03' }, ids('D3'))
      .thenList('trades', { side: 'buy', from: '2025-04-02', to: '2025-04-03' }, ids('D2', 'N3', 'D3', 'D3'))
      .thenList('trades', { side: 'sell', instrument: 'FUT', to: '2025-04-01' }, ids('D1')));
});

describe('explaining a payment', () => {
  const explained = async (books: any, instruction: string) =>
    (await books.list('explain-instruction', { instruction, by: 'ALPHA' }))
      .filter(({ part }: any) => part === 'accrued')
      .map(({ event, amount, trades = [] }: any) => [
        event.type,
        amount,
        trades.map(({ tradeId }: any) => tradeId),
      ]);

  it('leads to the trades in each premium and each mark', () =>
    given(
      market,
      buy('1'),
      buy('2', 1),
      close,
      clockTo('09:00:00'),
      buy('3', 2),
      trade('4', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '200'),
    )
      .when(
        pass('2', 'CEDAR-C'),
        clockTo('17:30:00'),
        buy('5', 1),
        trade('6', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '300'),
        Array(2).fill(closeAt({ FUT: '35100', PUT: '200' })),
      )
      .thenCheck(async (books) => {
        expect(await explained(books, 'SI-20250402-ALPHA')).toEqual([
          ['PositionMarked', '1100000', ['1', '2']],
        ]);
        expect(await explained(books, 'SI-20250403-ALPHA')).toEqual([
          ['TradeNovated', '-200000', ['4']],
          ['PositionMarked', '100000', ['3', '2']],
        ]);
        expect(await explained(books, 'SI-20250404-ALPHA')).toEqual([
          ['NightTradesCarried', '-300000', ['6']],
          ['PositionMarked', '100000', ['5']],
        ]);
      }));
});
