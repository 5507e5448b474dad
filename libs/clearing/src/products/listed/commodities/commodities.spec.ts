import { given } from '@test/given';
import { corn, decide, firms, oil, settleAt } from '@test/listed';
import { clockTo, closeDay, deposit, finalPrice, future, list, order, trade } from '@test/orders';

const TODAY = { lastTradingDay: '2025-04-01' };

let traded = 0;
const tradeAt = (instrument: string, time: string, lots: number, price: string, more: object = {}) =>
  trade(`T${++traded}`, instrument, 'ALPHA-H', 'BRAVO-H', lots, price, {
    executedAt: time.includes('T') ? time : `2025-04-01T${time}:00+09:00`,
    ...more,
  });

describe('the settlement price (COM-15)', () => {
  const day = (instrument: string) => [
    tradeAt(instrument, '15:10', 1, '60500'),
    tradeAt(instrument, '2025-03-31T20:00:00+09:00', 50, '58000'),
    tradeAt(instrument, '09:00', 6, '59000'),
    tradeAt(instrument, '13:00', 1, '60000'),
    tradeAt(instrument, '15:00', 2, '60100'),
    tradeAt(instrument, '15:12', 9, '70000', { strategy: true }),
    tradeAt(instrument, '14:00', 9, '70000', { strategy: true }),
  ];

  it.each([
    ['of energy is the last trade', { kind: 'energy-future' }, '60500'],
    ['of a cash-settled month is still that on its last day', TODAY, '60500'],
    // (6 × 59,000 + 60,000 + 2 × 60,100 + 60,500) / 10
    [
      "of a delivered month is the day session's average on its last day",
      { kind: 'energy-future', ...TODAY },
      '59470',
    ],
    // (60,000 + 2 × 60,100) / 3 = 60,066.7
    ['of a crop is the average from 13:00 to 15:00', { kind: 'agricultural-future' }, '60070'],
    // (6 × 59,000 + 60,000 + 2 × 60,100) / 9 = 59,355.6
    ['of a crop is the average from 09:00 on its last day', { kind: 'sugar-future', ...TODAY }, '59360'],
  ])('%s', (_, terms, price) =>
    given(firms, list(oil, terms), day('OIL')).when(closeDay).thenList('prices', {}, [{ price }]),
  );

  it('falls back on the last trade, the previous price and the nearest month', () =>
    given(
      [firms, list(corn), list(corn, { instrument: 'CORN-FAR', lastTradingDay: '2025-12-15' })],
      [tradeAt('CORN', '10:00', 1, '38000'), tradeAt('CORN-FAR', '10:00', 1, '41000'), closeDay],
      list(corn, { instrument: 'CORN-NEW', lastTradingDay: '2026-02-13' }),
    )
      .when(closeDay)
      .thenList('events', { type: 'SettlementPriceFixed', from: 1 }, [
        { data: { instrument: 'CORN', basis: 'last-trade', price: '38000' } },
        { data: { instrument: 'CORN-FAR', basis: 'last-trade', price: '41000' } },
        { data: { instrument: 'CORN', basis: 'previous', price: '38000' } },
        { data: { instrument: 'CORN-FAR', basis: 'previous', price: '41000' } },
        { data: { instrument: 'CORN-NEW', basis: 'nearest-month', price: '41000' } },
      ]));

  it('gives way to one that is recorded', () =>
    given(firms, list(oil), tradeAt('OIL', '10:00', 2, '60000'))
      .when(settleAt({ OIL: '60100' }))
      .thenPayments({ ALPHA: '10000', BRAVO: '-10000' }));

  it('is missing if a first day has only strategy trades', () =>
    given(firms, list(oil), tradeAt('OIL', '10:00', 2, '60000', { strategy: true }))
      .when(closeDay)
      .thenRefused('price-missing'));

  it('takes no trade executed on a later day', () =>
    given(firms, list(oil))
      .when(tradeAt('OIL', '2025-04-02T09:00:00+09:00', 1, '60000'))
      .thenMalformed('executedAt'));

  describe('from the closing orders', () => {
    const secondDay = [firms, list(corn), tradeAt('CORN', '10:00', 1, '38000'), closeDay];
    const orders = (bid: string, offer: string) =>
      decide('use-closing-orders', { instrument: 'CORN', bid, offer });

    it.each([
      ['37000', '37900', '-5000'],
      ['38200', '39000', '10000'],
    ])('bid %s and offered at %s', (bid, offer, yen) =>
      given(secondDay)
        .when(orders(bid, offer), closeDay)
        .thenPayments({ ALPHA: yen, BRAVO: String(-yen) }),
    );

    it('needs one that betters the previous price', () =>
      given(secondDay).when(orders('37900', '38000')).thenRefused('no-better-order', 'COM-15'));
  });
});

describe('expiry', () => {
  it('settles in cash through zero', () =>
    given(
      firms,
      list(oil, TODAY),
      tradeAt('OIL', '10:00', 2, '500'),
      tradeAt('OIL', '11:00', 1, '-100'),
      closeDay,
    )
      .when(finalPrice('-3763', 'DUBAI'), closeDay)
      .thenPayments({ ALPHA: '-549450', BRAVO: '549450' }) // −3,663 × 50 × 3
      .thenPositions({}));

  it.each(['0', '-500'])('margins both sides at a price of %s', (price) =>
    given(firms, list(oil), tradeAt('OIL', '10:00', 2, '5000'), closeDay)
      .when(settleAt({ OIL: price }))
      .thenCheck(async (books) => {
        const margined = (await books.list('margin-balances')).filter(
          ({ requirement }) => requirement !== '0',
        );
        expect(margined.map(({ account }) => account)).toEqual(['ALPHA-H', 'BRAVO-H']);
      }),
  );

  it('matches open positions for delivery at the last settlement price', () =>
    given(
      firms,
      list(corn, TODAY),
      trade('A', 'CORN', 'ALPHA-H', 'BRAVO-H', 3, '38000'),
      trade('B', 'CORN', 'CEDAR-H', 'BRAVO-H', 1, '38000'),
    )
      .when(closeDay)
      .thenPositions({})
      .thenList('futures-deliveries', { side: 'buy' }, [
        { account: 'ALPHA-H', asset: 'MAIZE', quantity: 150, amount: '5700000', deliveryDay: '2025-04-04' },
        { account: 'CEDAR-H', asset: 'MAIZE', quantity: 50, amount: '1900000' },
      ])
      .thenList('settlement-instructions', { by: 'BRAVO', direction: 'deliver' }, [
        { quantity: 150 },
        { quantity: 50 },
      ]));

  it('makes the seller pay for a delivery at a negative price', () =>
    given(firms, list(oil, { kind: 'energy-future', ...TODAY }), tradeAt('OIL', '10:00', 2, '-300'))
      .when(closeDay)
      .thenPayments({ ALPHA: '30000', BRAVO: '-30000' })
      .thenList('settlement-instructions', { by: 'ALPHA', kind: 'gross' }, [
        { quantity: 100 },
        { amount: '0' },
      ]));
});

describe('close-out (COM-14)', () => {
  const closeOut = order('close-out', { account: 'ALPHA-H', instrument: 'CORN', quantity: 1 });

  it.each([
    [{}, '19:00:00', '19:00:01'],
    [TODAY, '17:00:00', '17:00:01'],
  ])('of %o is due by %s', (terms, inTime, late) =>
    given(
      firms,
      list(corn, terms),
      trade('T1', 'CORN', 'ALPHA-H', 'ALPHA-H', 2, '38000'),
      clockTo(inTime),
      closeOut,
    )
      .when(clockTo(late), closeOut)
      .thenRefused('deadline-passed', 'COM-14'),
  );
});

describe('allocation (COM-13)', () => {
  const bought = [
    [firms, list(oil), list(future)],
    order('open-account', { participant: 'ALPHA', account: 'ALPHA-C2', kind: 'customer' }),
    trade('T1', 'OIL', 'ALPHA-C', 'BRAVO-H', 5, '60000'),
  ];
  const allocate = (more: object = {}) =>
    order('allocate-trade', { tradeId: 'T1', side: 'buy', to: 'ALPHA-C2', ...more }, 'ALPHA');

  it("moves lots at the trade's price, and leaves only the rest to be given up", () =>
    given(bought, clockTo('18:00:00'), allocate({ quantity: 2 }))
      .when(
        order('give-up', { tradeId: 'T1', side: 'buy', to: 'CEDAR-H' }),
        order('take-up', { tradeId: 'T1', side: 'buy' }),
        settleAt({ OIL: '60100' }),
      )
      .thenPositions({ 'ALPHA-C2 OIL': [2, 0], 'BRAVO-H OIL': [0, 5], 'CEDAR-H OIL': [3, 0] })
      .thenPayments({ ALPHA: '10000', BRAVO: '-25000', CEDAR: '15000' }));

  it.each([
    ['after 18:00', [clockTo('18:00:01'), allocate()], 'deadline-passed'],
    ['to the house account', allocate({ to: 'ALPHA-H' }), 'allocation-not-allowed'],
    ['to another firm', allocate({ to: 'CEDAR-C' }), 'allocation-not-allowed'],
    [
      'of more than is left',
      [allocate({ quantity: 4 }), allocate({ quantity: 2 })],
      'allocation-exceeds-trade',
    ],
    [
      'of an index future',
      [trade('T2', 'FUT', 'ALPHA-C', 'BRAVO-H', 1, '35000'), allocate({ tradeId: 'T2' })],
      'allocation-not-allowed',
    ],
  ])('is refused %s', (_, action, code) => given(bought).when(action).thenRefused(code, 'COM-13'));
});

describe('paying from the deposit (COM-16)', () => {
  const account = { account: 'ALPHA-H' };
  const applied = [
    [firms, list(oil), list(future), deposit('ALPHA-H', '80000')],
    trade('T1', 'OIL', 'ALPHA-H', 'BRAVO-H', 2, '60000'),
    order('request-paying-from-deposit', account, 'ALPHA'),
  ];
  const approve = decide('approve-paying-from-deposit', account);

  it.each([
    ['a gain is deposited', '60300', '110000', { BRAVO: '-30000' }],
    ['a loss is taken from it', '59700', '50000', { BRAVO: '30000' }],
    ['what it cannot cover is instructed', '59000', '0', { ALPHA: '-20000', BRAVO: '100000' }],
  ])('%s', (_, price, collateral, payments) =>
    given(applied, approve)
      .when(settleAt({ OIL: price }))
      .thenPayments(payments)
      .thenList('margin-balances', account, [{ collateral }]),
  );

  it('leaves other products in the net payment', () =>
    given(applied, approve, trade('T2', 'FUT', 'ALPHA-H', 'CEDAR-H', 1, '35000'))
      .when(settleAt({ OIL: '59700', FUT: '34990' }))
      .thenPayments({ ALPHA: '-10000', BRAVO: '30000', CEDAR: '10000' }));

  it.each([
    ['applied', []],
    ['ended', [approve, order('end-paying-from-deposit', account, 'ALPHA')]],
  ])('does nothing for an account that has %s', (status, steps) =>
    given(applied, steps)
      .when(settleAt({ OIL: '59700' }))
      .thenPayments({ ALPHA: '-30000', BRAVO: '30000' })
      .thenList('deposit-payers', {}, [{ status }]),
  );
});
