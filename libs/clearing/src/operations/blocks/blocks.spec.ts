import { SeededDraws } from '@seisan/kernel';
import { Books } from '@test/books';
import { given } from '@test/given';
import { bond, firms, oil, settleAt, share } from '@test/listed';
import { amend, clockTo, closeAt, future, judgement, list, market, order, put, trade } from '@test/orders';

type Row = [string, string, string, string, number, string];
const block = (trades: unknown[][], more: object = {}) => order('novate-trades', { trades, ...more });
const buy = (tradeId: string, quantity = 1, price = '35000', instrument = 'FUT'): Row => [
  tradeId,
  instrument,
  'ALPHA-H',
  'BRAVO-H',
  quantity,
  price,
];
const refusals =
  (expected: [row: number, code: string][]) =>
  (_books: unknown, { events }: any) =>
    expect(events[0].data.rows.map(({ row, code }: any) => [row, code])).toEqual(expected);

describe('a block of trades', () => {
  it('is one event, with its rows and their netted postings', () =>
    given(market)
      .when(block([buy('1', 2), buy('2', 3, '35010'), buy('3', 1, '200', 'PUT')]))
      .thenEvents([
        'TradesNovated',
        {
          terms: ['contractValue', 'premium'].map((yen) => ({ market: 'OSE', tradeDate: '2025-04-01', yen })),
          trades: [
            [...buy('1', 2), '70000000', 0],
            [...buy('2', 3, '35010'), '105030000', 0],
            [...buy('3', 1, '200', 'PUT'), '200000', 1],
          ],
        },
      ])
      .thenCheck((_, { events }) => expect(events[0]!.postings).toHaveLength(6))
      .thenPositions({
        'ALPHA-H FUT': [5, 0],
        'BRAVO-H FUT': [0, 5],
        'ALPHA-H PUT': [1, 0],
        'BRAVO-H PUT': [0, 1],
      }));

  it("knows a large block's trades again, and lets the next day use their ids", () => {
    const many = Array.from({ length: 100 }, (_, n) => buy(String(n)));
    return given(market, block(many), closeAt({ FUT: '35000' }), block(many, { tradeDate: '2025-04-02' }))
      .when(block([buy('100'), buy('57', 2)], { tradeDate: '2025-04-02' }))
      .thenCheck(refusals([[1, 'duplicate-trade']]))
      .thenPositions({ 'ALPHA-H FUT': [201, 0], 'BRAVO-H FUT': [0, 201] });
  });

  it('lets each row stand or fall alone', () =>
    given(market, trade(...buy('0')))
      .when(
        block([
          buy('0'),
          buy('1', 1, '35001'),
          buy('1'),
          buy('1'),
          buy('2', 0),
          ['3', 'FUT'],
          buy('4', 1, '1', 'NONE'),
          buy('5'),
        ]),
      )
      .thenCheck(
        refusals([
          [0, 'duplicate-trade'],
          [1, 'price-off-tick'],
          [3, 'duplicate-trade'],
          [4, 'malformed-request'],
          [5, 'malformed-request'],
          [6, 'unknown-instrument'],
        ]),
      )
      .thenPositions({ 'ALPHA-H FUT': [3, 0], 'BRAVO-H FUT': [0, 3] }));

  it('counts its earlier rows towards a limit', () =>
    given(firms, share)
      .when(block(['1', '2'].map((id) => buy(id, 6e11, '1', 'KAPPA'))))
      .thenCheck(refusals([[1, 'obligation-too-large']])));

  it('is not novated again, whole or a trade at a time, even across a close', async () => {
    const sent = [market, block([buy('1'), buy('2')]), closeAt({ FUT: '35000' })];
    await given(sent)
      .when(trade(...buy('2')))
      .thenRefused('duplicate-trade');
    await given(sent)
      .when(block([buy('1')]))
      .thenCheck(refusals([[0, 'duplicate-trade']]));
    await given(sent)
      .when(block([buy('1'), buy('2', 5)], { tradeDate: '2025-04-02', possibleRepeat: true }))
      .thenCheck(refusals([[0, 'duplicate-trade']]));
  });

  it('has trades that can be given up and cancelled like any others', () =>
    given(
      market,
      block([buy('1', 10), buy('2', 4)]),
      order('give-up', { tradeId: '1', side: 'buy', to: 'CEDAR-C', quantity: 3 }, 'ALPHA'),
    )
      .when(
        order('take-up', { tradeId: '1', side: 'buy' }),
        order('cancel-trade', { tradeId: '2', ...judgement }),
        closeAt({ FUT: '35100' }),
      )
      .thenPayments({ ALPHA: '700000', CEDAR: '300000', BRAVO: '-1000000' })
      .thenList('trades', { by: 'ALPHA' }, [
        { tradeId: '1', quantity: 7 },
        { tradeId: '2', status: 'cancelled' },
      ])
      .thenList('explain-instruction', { instruction: 'SI-20250402-ALPHA' }, [
        { trades: [{ tradeId: '1' }, { tradeId: '2' }] },
        {},
      ]));

  it("shows a participant nothing of others' rows", () =>
    given(market)
      .when(block([buy('mine'), ['theirs', 'PUT', 'CEDAR-H', 'BRAVO-H', 7, '200']]))
      .thenList('events', { by: 'ALPHA', subject: 'trade:theirs' }, [])
      .thenCheck(async (books) => {
        const seen = await books.list('events', { by: 'ALPHA', subject: 'trade:mine' });
        expect(seen).toMatchObject([
          { data: { trades: [['mine', 'FUT', 'ALPHA-H', '', 1, '35000', '35000000', 0]] } },
        ]);
        expect(JSON.stringify(seen)).not.toMatch(/BRAVO|CEDAR|theirs|PUT|premium/);
      }));

  it('leaves the same books, trades and fees as its rows sent one by one', async () => {
    const draws = new SeededDraws('blocks');
    const accounts = ['ALPHA-H', 'ALPHA-C', 'BRAVO-H', 'CEDAR-C'];
    const levels = { FUT: 35_000, PUT: 300, OIL: 70_000, KAPPA: 2000, JB: 100 };
    const anyRow = (id: string): Row => {
      const [instrument, level] = draws.oneOf(Object.entries(levels));
      const quantity = draws.between(1, 9) * ({ KAPPA: 100, JB: 50_000 }[instrument] ?? 1);
      return [
        id,
        instrument,
        draws.oneOf(accounts),
        draws.oneOf(accounts),
        quantity,
        String(level + 10 * draws.between(0, 3)),
      ];
    };
    const [day, night] = ['D', 'N'].map((session) =>
      Array.from({ length: 60 }, (_, n) => anyRow(session + n)),
    ) as [Row[], Row[]];
    const close = settleAt({ FUT: '35050', PUT: '310', KAPPA: '2000', JB: '100' }, { NK225: '35000' });
    const fees = amend(
      'fee-schedule',
      {
        rates: [{ name: 'All', activity: 'trade', perTrade: '3', perLot: '2', basisPoints: '0.1' }],
        monthly: [],
      },
      '2025-04-01',
    );

    const booksAfter = async (send: (rows: Row[]) => any) => {
      const books = await Books.open();
      await books.run(
        firms,
        share,
        bond('JB', '1', '2033-09-20'),
        [future, put, oil].map((series) => list(series)),
        fees,
      );
      await books.run(send(day), clockTo('17:30:00'), send(night), close, close);
      const trades = (await books.list('trades')).map(({ position, ...side }) => JSON.stringify(side)).sort();
      const found = { trades, balances: await books.list('balances'), prices: await books.list('prices') };
      await books.close();
      return found;
    };
    const oneByOne = await booksAfter((rows) => rows.map((row) => trade(...row)));
    expect(oneByOne.trades).toHaveLength(240);
    expect(oneByOne.balances.map(({ book }) => book)).toContain('unbilled');
    expect(await booksAfter(block)).toEqual(oneByOne);
  });
});
