import { given } from '@test/given';
import { firms, jgb, jgbCall, oil, settleAt, share, shareCall } from '@test/listed';
import {
  amend,
  clockTo,
  closeAt,
  closeDay,
  future,
  judgement,
  list,
  market,
  order,
  prices,
  trade,
} from '@test/orders';

const byDay = trade('D1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000');
const evening = clockTo('17:30:00');
const byNight = (overrides: object = {}) => trade('N1', 'FUT', 'ALPHA-H', 'BRAVO-H', 4, '35200', overrides);
const clockAt = (time: string) => order('advance-clock', { to: `${time}:00+09:00` });
const executedAt = (time: string) => ({ executedAt: `${time}:00+09:00` });
const dated = (tradeDate: string) => [
  { tradeDate, side: 'buy' },
  { tradeDate, side: 'sell' },
];

describe('a night trade', () => {
  it("is novated at once, and kept out of today's positions and payments", async () => {
    await given(market, byDay, evening)
      .when(byNight({ tradeDate: '2025-04-02' }))
      .thenPositions({ 'ALPHA-H FUT': [10, 0], 'BRAVO-H FUT': [0, 10] })
      .thenList('night-positions', { by: 'ALPHA' }, [{ account: 'ALPHA-H', long: 4, short: 0 }]);
    await given(market, byDay, evening, byNight())
      .when(closeAt({ FUT: '35100' }))
      .thenPayments({ ALPHA: '1000000', BRAVO: '-1000000' }) // 100 × 1,000 × 10
      .thenPositions({ 'ALPHA-H FUT': [14, 0], 'BRAVO-H FUT': [0, 14] })
      .thenList('night-positions', {}, []);
  });

  it('is marked from its own price at its own close', () =>
    given(market, byDay, evening, byNight(), closeAt({ FUT: '35100' }))
      .when(closeAt({ FUT: '35300' }))
      .thenPayments({ ALPHA: '2400000', BRAVO: '-2400000' })); // 200 × 10,000 + 100 × 4,000

  it("pays its premium after its own day, and needs no price at today's close", async () => {
    const written = [market, evening, trade('N1', 'PUT', 'ALPHA-H', 'BRAVO-H', 2, '225'), closeDay];
    await given(written).thenPayments({});
    await given(written)
      .when(closeAt({ PUT: '300' }))
      .thenPayments({ ALPHA: '-450000', BRAVO: '450000' });
  });

  it("takes no part in today's exercise and assignment", () => {
    return given(
      firms,
      list(jgb),
      list(jgbCall, { instrument: 'CALL' }),
      trade('D1', 'CALL', 'ALPHA-H', 'BRAVO-H', 2, '1'),
    )
      .when(
        clockTo('15:45:00'),
        trade('N1', 'CALL', 'ALPHA-H', 'CEDAR-H', 6, '1'),
        order('exercise-option', { account: 'ALPHA-H', instrument: 'CALL', quantity: 2 }),
        settleAt({ JGB: '139', CALL: '1' }),
      )
      .thenList('exercises', {}, [
        { account: 'ALPHA-H', quantity: 2 },
        { account: 'BRAVO-H', quantity: 2 },
      ]);
  });

  it("sets a commodity's price for its own day, and not for today", () =>
    given(firms, list(oil), trade('D1', 'OIL', 'ALPHA-H', 'BRAVO-H', 1, '70000'), evening)
      .when(trade('N1', 'OIL', 'ALPHA-H', 'BRAVO-H', 1, '71000'), closeDay, closeDay)
      .thenList('prices', { instrument: 'OIL' }, [{ price: '70000' }, { price: '71000' }]));

  it('cannot be in a series that last trades today', () =>
    given(market, list(future, { instrument: 'APR', lastTradingDay: '2025-04-01' }), evening)
      .when(byNight({ instrument: 'APR' }))
      .thenRefused('trading-has-ended'));

  it('can be given up before its day opens', () =>
    given(
      market,
      evening,
      byNight(),
      order('give-up', { tradeId: 'N1', side: 'buy', to: 'CEDAR-C', quantity: 1 }),
    )
      .when(order('take-up', { tradeId: 'N1', side: 'buy' }), closeDay, closeAt({ FUT: '35300' }))
      .thenPayments({ ALPHA: '300000', CEDAR: '100000', BRAVO: '-400000' }));

  it('waits for the next day that opens, if its own is declared closed', () =>
    given(
      market,
      evening,
      byNight(),
      order('declare-closure', { date: '2025-04-02', ...judgement }),
      closeDay,
    )
      .when(order('move-trade', { tradeId: 'N1', side: 'buy', to: 'ALPHA-C' }))
      .thenPositions({ 'ALPHA-C FUT': [4, 0], 'BRAVO-H FUT': [0, 4] }));

  it('keeps a day from passing as idle', () =>
    given(market, evening, byNight())
      .when(clockAt('2025-04-04T09:00'))
      .thenList('ledger', {}, [{ businessDate: '2025-04-01' }]));

  it('ends with the rest of its series when an emergency settles that', () =>
    given(
      market,
      evening,
      byNight(),
      order('settle-positions', { instrument: 'FUT', price: '35250', ...judgement }),
    )
      .when(closeDay)
      .thenPositions({})
      .thenPayments({ ALPHA: '200000', BRAVO: '-200000' }));
});

describe('margin on a night trade', () => {
  const intraday = order('run-intraday-margin', { date: '2025-04-01' });
  const margins = async (...orders: any[]) => {
    let rows: any[] = [];
    await given(market, prices({ FUT: '35000' }), orders).thenCheck(async (books) => {
      rows = await books.list('account-days', { account: 'ALPHA-H' });
    });
    return rows;
  };

  it('is called intraday just as for a day trade, its loss so far included', async () => {
    const [asDay] = await margins(byNight(), intraday);
    expect(Number(asDay.called)).toBeGreaterThan(800_000); // 200 × 1,000 × 4
    expect(await margins(evening, byNight(), intraday)).toEqual([asDay]);
  });

  it("is no part of today's close", async () => {
    expect(await margins(byDay, evening, byNight(), closeDay)).toEqual(await margins(byDay, closeDay));
  });
});

describe('a default at night', () => {
  const declared = order('declare-default', { participant: 'ALPHA', ...judgement });
  const closedOut = (instrument: string, price: string) =>
    order('close-out-positions', { defaulter: 'ALPHA', to: 'CEDAR-H', prices: [{ instrument, price }] });

  it("closes out the defaulter's night trades at once, and pays their other sides on their own day", async () => {
    const night = [
      market,
      byDay,
      evening,
      byNight(),
      declared,
      closedOut('FUT', '35000'),
      closeAt({ FUT: '35100' }),
    ];
    await given(night)
      .thenPositions({ 'CEDAR-H FUT': [14, 0], 'BRAVO-H FUT': [0, 14] })
      .thenPayments({ CEDAR: '1400000', BRAVO: '-1000000' });
    await given(night)
      .when(closeAt({ FUT: '35100' }))
      .thenPayments({ BRAVO: '400000' }) // It sold 4 at 35,200.
      .thenList('balances', { book: 'night-bridge' }, []);
  });

  it('leaves a writer for an option that has been declared for exercise', () =>
    given(firms, list(jgb), list(jgbCall), trade('D1', 'JGB-CALL', 'BRAVO-H', 'ALPHA-H', 2, '1'))
      .when(
        order('exercise-option', { account: 'BRAVO-H', instrument: 'JGB-CALL', quantity: 2 }),
        evening,
        trade('N1', 'JGB-CALL', 'ALPHA-H', 'CEDAR-H', 2, '1'),
        declared,
        closedOut('JGB-CALL', '1'),
        settleAt({ JGB: '139', 'JGB-CALL': '1' }),
      )
      .thenPositions({ 'BRAVO-H JGB': [2, 0], 'CEDAR-H JGB': [0, 2] }));

  it('holds a premium overnight for the writer', () =>
    given(
      market,
      evening,
      trade('N1', 'PUT', 'ALPHA-H', 'BRAVO-H', 2, '225'),
      declared,
      closedOut('PUT', '200'),
    )
      .when(closeAt({ PUT: '200' }), closeAt({ PUT: '200' }))
      .thenPayments({ BRAVO: '450000' })
      .thenList('balances', { book: 'transit' }, []));
});

describe("a trade's day", () => {
  const all = [firms, share, list(future), list(jgb), list(shareCall, { lastTradingDay: '2025-06-12' })];
  const of = (instrument: string, overrides: object) =>
    trade('T', instrument, 'ALPHA-H', 'BRAVO-H', 100, '140', overrides);
  // Something is open, so Monday 28 April waits for its close. Tuesday is Showa Day.
  const monday = (time: string) =>
    given(all, trade('X', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '140'), clockAt(time)).startingAt(
      '2025-04-28T08:00:00+09:00',
    );

  it.each([
    ['FUT', '2025-04-25T17:00', '2025-04-28'],
    ['FUT', '2025-04-26T05:59', '2025-04-28'],
    ['FUT', '2025-04-28T16:59', '2025-04-28'],
    ['FUT', '2025-04-28T17:00', '2025-04-30'],
    ['FUT', '2025-04-29T10:00', '2025-04-30'],
    ['FUT', '2025-04-29T23:00', '2025-04-30'],
    ['JGB', '2025-04-28T15:30', '2025-04-30'],
    ['JGB', '2025-04-29T05:00', '2025-04-30'],
    ['SHARE-CALL', '2025-04-28T17:20', '2025-04-28'],
    ['KAPPA', '2025-04-28T17:20', '2025-04-28'],
  ])('of %s made at %s is %s', (instrument, time, tradeDate) =>
    monday('2025-04-29T23:30')
      .when(of(instrument, executedAt(time)))
      .thenList('trades', { tradeId: 'T' }, dated(tradeDate)),
  );

  it.each([
    ['FUT', executedAt('2025-04-25T15:00'), 'not-the-open-day'],
    ['FUT', executedAt('2025-04-30T17:00'), 'not-the-open-day'],
    ['FUT', { ...executedAt('2025-04-28T17:10'), tradeDate: '2025-04-28' }, 'wrong-trade-date'],
    ['JGB', executedAt('2025-04-29T10:00'), 'no-trading-session'],
    ['KAPPA', executedAt('2025-04-30T09:00'), 'not-the-open-day'],
    ['KAPPA', {}, 'not-the-open-day'],
  ])('refuses %s with %j as %s', (instrument, overrides, code) =>
    monday('2025-04-30T18:00').when(of(instrument, overrides)).thenRefused(code),
  );

  it('is not the next for a product with no night session', () =>
    monday('2025-04-28T18:00')
      .when(of('SHARE-CALL', { tradeDate: '2025-04-30' }))
      .thenRefused('not-the-open-day'));

  it('is the open one for a day trade that is reported late and says so', () =>
    given(market, evening)
      .when(byNight({ tradeDate: '2025-04-01' }))
      .thenList('trades', {}, dated('2025-04-01')));

  it("follows an underlying's own sessions", () =>
    given(
      market,
      amend('trading-sessions', { NK225: { nightFrom: '16:30', nightTo: '19:00' } }, '2025-04-01'),
    )
      .when(clockTo('16:45:00'), byNight())
      .thenList('trades', {}, dated('2025-04-02')));
});

describe('a trade sent again', () => {
  const quietClose = closeAt({ FUT: '35000' });

  it.each([
    ['undated, after a close', [byDay, quietClose], byDay, 'duplicate-trade'],
    ['undated, after three', [byDay, quietClose, quietClose, quietClose], byDay, 'duplicate-trade'],
    ['undated, once the night has begun', [byDay, evening], byDay, 'duplicate-trade'],
    [
      'of the night, after the close',
      [evening, byNight(), closeDay],
      byNight(executedAt('2025-04-01T17:29')),
      'duplicate-trade',
    ],
    ['with its time', [byNight(), quietClose], byNight(executedAt('2025-04-01T08:00')), 'not-the-open-day'],
    [
      'with its time and a new date',
      [byNight(), quietClose],
      byNight({ ...executedAt('2025-04-01T08:00'), tradeDate: '2025-04-02' }),
      'duplicate-trade',
    ],
    [
      'of a night whose day was declared closed',
      [evening, byNight(), order('declare-closure', { date: '2025-04-02', ...judgement })],
      byNight(executedAt('2025-04-01T17:29')),
      'duplicate-trade',
    ],
  ])('%s is refused', (_name, before, again, code) => given(market, before).when(again).thenRefused(code));

  it("is another day's if it says so, or if its terms differ", () =>
    given(market, byNight(), quietClose, byNight({ tradeDate: '2025-04-02' }), quietClose)
      .when(byNight({ price: '35210' }))
      .thenPositions({ 'ALPHA-H FUT': [12, 0], 'BRAVO-H FUT': [0, 12] }));
});
