import { given } from '@test/given';
import { admit, closeAt, closeDay, future, list, market, order, prices, put, trade } from '@test/orders';

const bought = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000');
const closeOut = (account: string, quantity: number) =>
  order('close-out', { account, instrument: 'FUT', quantity });

describe('listing', () => {
  it.each([
    [list(future), 'already-listed'],
    [list(future, { instrument: 'X', lastTradingDay: '2025-04-29' }), 'not-a-business-day'],
    [list(future, { instrument: 'X', lastTradingDay: '2025-03-31' }), 'trading-has-ended'],
    [list(future, { instrument: 'JPY' }), 'id-taken'],
  ])('refuses %j as %s', (listing, code) => given(market).when(listing).thenRefused(code));

  it('wants a right and a strike of an option, and of nothing else', async () => {
    await given()
      .when(list(future, { kind: 'index-option' }))
      .thenMalformed('right', 'strike');
    await given()
      .when(list(future, { strike: '1' }))
      .thenMalformed('strike');
  });
});

describe('novation (SEC-46)', () => {
  it('makes a long and a short of one trade', () =>
    given(market)
      .when(bought)
      .thenEvents([
        'TradeNovated',
        { ...bought.body, market: 'OSE', tradeDate: '2025-04-01', contractValue: '105000000' },
      ])
      .thenPositions({ 'ALPHA-H FUT': [3, 0], 'BRAVO-H FUT': [0, 3] }));

  it('takes an id once in a market and a day', async () => {
    await given(market, bought).when(bought).thenRefused('duplicate-trade', 'SEC-46');
    await given(market, bought)
      .when({ ...bought, body: { ...bought.body, market: 'J-NET' } })
      .thenAccepted();
    await given(market, bought, closeAt({ FUT: '35000' }))
      .when({ ...bought, body: { ...bought.body, tradeDate: '2025-04-02' } })
      .thenAccepted();
  });

  it.each([
    [{ instrument: 'NONE' }, 'unknown-instrument'],
    [{ seller: 'NOBODY-H' }, 'unknown-account'],
    [{ seller: 'CASH-H' }, 'not-qualified'],
    [{ price: '35005' }, 'price-off-tick'],
    [{ price: '0' }, 'price-out-of-range'],
    [{ tradeDate: '2025-04-02' }, 'not-the-open-day'],
  ])('refuses %j as %s, and leaves nothing', (change, code) =>
    given(market, admit('CASH', { qualifications: ['cash'] }))
      .when(order('novate-trade', { ...bought.body, ...change }))
      .thenRefused(code)
      .thenPositions({}),
  );

  it('uses the coarser tick above a band', async () => {
    const banded = [market, list(put, { instrument: 'P', tickBands: [{ above: '100', tick: '5' }] })];
    const at = (price: string) => trade('T1', 'P', 'ALPHA-H', 'BRAVO-H', 1, price);
    await given(banded).when(at('99')).thenAccepted();
    await given(banded).when(at('101')).thenRefused('price-off-tick', 'SEC-46', { tick: '5' });
  });

  it('ends with the last trading day', () =>
    given(market, list(future, { instrument: 'APR', lastTradingDay: '2025-04-01' }), closeDay)
      .when(trade('T1', 'APR', 'ALPHA-H', 'BRAVO-H', 1, '35000'))
      .thenRefused('trading-has-ended'));
});

describe('daily money', () => {
  it('marks a new future against its trade price (SEC-73-22)', () =>
    given(market, bought)
      .when(closeAt({ FUT: '35120' }))
      .thenPayments({ ALPHA: '360000', BRAVO: '-360000' })); // 120 × 1,000 × 3

  it('then marks it against the last settlement price (SEC-73-23)', () =>
    given(market, bought, closeAt({ FUT: '35120' }))
      .when(closeAt({ FUT: '34900' }))
      .thenPayments({ ALPHA: '-660000', BRAVO: '660000' })); // -220 × 1,000 × 3

  it('charges an option its premium, and never marks it (SEC-73-27)', async () => {
    const written = [market, trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 2, '225'), closeAt({ PUT: '300' })];
    await given(written).thenPayments({ ALPHA: '-450000', BRAVO: '450000' });
    await given(written)
      .when(closeAt({ PUT: '900' }))
      .thenPayments({});
  });

  it('takes the last price recorded for the day', () =>
    given(market, bought, prices({ FUT: '1' }))
      .when(closeAt({ FUT: '35010' }))
      .thenPayments({ ALPHA: '30000', BRAVO: '-30000' }));

  it("does not close with a price missing, nor on yesterday's", () =>
    given(market, bought, closeAt({ FUT: '35000' }), trade('T2', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '200'))
      .when(closeDay)
      .thenRefused('price-missing', 'SEC-73-21', { missing: ['FUT', 'PUT', 'the close of NK225'] })
      .thenList('ledger', {}, [{ businessDate: '2025-04-02', status: 'open' }]));

  it.each([
    [{ NONE: '1' }, 'unknown-instrument'],
    [{ FUT: '0' }, 'price-out-of-range'],
    [{ PUT: '-1' }, 'price-out-of-range'],
  ])('refuses the prices %j as %s', (bad, code) =>
    given(market).when(prices(bad)).thenRefused(code).thenList('prices', {}, []),
  );
});

describe('close-out (SEC-73-20)', () => {
  const roundTrip = [market, bought, trade('T2', 'FUT', 'BRAVO-H', 'ALPHA-H', 3, '35100')];

  it('leaves positions gross until it is declared', () =>
    given(roundTrip).thenPositions({ 'ALPHA-H FUT': [3, 3], 'BRAVO-H FUT': [3, 3] }));

  it('takes the same lots off both sides', () =>
    given(roundTrip)
      .when(closeOut('ALPHA-H', 2))
      .thenPositions({ 'ALPHA-H FUT': [1, 1], 'BRAVO-H FUT': [3, 3] }));

  it('cannot exceed the smaller side', () =>
    given(market, bought)
      .when(closeOut('ALPHA-H', 1))
      .thenRefused('close-out-exceeds-position', 'SEC-73-20', { short: 0 }));

  it("still pays the day's profit, though no position is left to price", () =>
    given(roundTrip, closeOut('ALPHA-H', 3), closeOut('BRAVO-H', 3))
      .when(closeDay)
      .thenPayments({ ALPHA: '300000', BRAVO: '-300000' }));
});
