import { given } from '@test/given';
import { decide, firms, jgb, jgbCall, oil, settleAt, shareCall } from '@test/listed';
import { admit, clockTo, closeAt, future, list, market, order, prices, trade } from '@test/orders';

const transfer = { transfer: 'PT-20250402-ALPHA-H-1' };
const request = (more: object = {}) =>
  order(
    'request-transfer',
    { from: 'ALPHA-H', to: 'CEDAR-H', instrument: 'FUT', side: 'buy', quantity: 2, ...more },
    'ALPHA',
  );
const accept = order('accept-transfer', transfer, 'CEDAR');
const approve = decide('approve-transfer', transfer);

describe('a transfer (SEC-73-35)', () => {
  const held = [
    market,
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
    trade('T2', 'PUT', 'BRAVO-H', 'ALPHA-H', 2, '500'),
    closeAt({ FUT: '35100', PUT: '500' }),
  ];

  it("moves futures at the previous settlement price, even once today's is in", () =>
    given(held, prices({ FUT: '35900' }), request(), accept)
      .when(approve, closeAt({ FUT: '35150', PUT: '500' }))
      .thenPayments({ ALPHA: '50000', BRAVO: '-150000', CEDAR: '100000' })
      .thenList('transfers', { by: 'CEDAR' }, [{ status: 'approved', price: '35100' }])
      .thenList('transfers', { by: 'BRAVO' }, []));

  it('moves options without premium', () =>
    given(held, request({ instrument: 'PUT', side: 'sell' }), accept)
      .when(approve, closeAt({ FUT: '35100', PUT: '700' }))
      .thenPayments({})
      .thenList('positions', { account: 'CEDAR-H' }, [{ instrument: 'PUT', short: 2 }]));

  it("needs no consent between one firm's accounts", () =>
    given(held, request({ to: 'ALPHA-C' }))
      .when(approve)
      .thenList('positions', { account: 'ALPHA-C' }, [{ long: 2 }]));

  it.each([
    ['declined', order('decline-transfer', transfer, 'CEDAR')],
    ['withdrawn', order('withdraw-transfer', transfer, 'ALPHA')],
    ['refused', decide('refuse-transfer', transfer)],
    ['lapsed', closeAt({ FUT: '35100', PUT: '500' })],
  ])('once %s cannot be approved', (status, ending) =>
    given(held, request(), accept, ending)
      .when(approve)
      .thenRefused('no-transfer-pending')
      .thenList('transfers', {}, [{ status }]),
  );

  it.each([
    ['without consent', [request(), approve], 'consent-missing'],
    ["on the giver's own consent", [request(), { ...accept, by: 'ALPHA' }], 'forbidden'],
    ['of more than is held', request({ quantity: 4 }), 'transfer-exceeds-position'],
    [
      'of lots that have gone since',
      [
        request(),
        accept,
        trade('T3', 'FUT', 'BRAVO-H', 'ALPHA-H', 2, '35000'),
        order('close-out', { account: 'ALPHA-H', instrument: 'FUT', quantity: 2 }),
        approve,
      ],
      'transfer-exceeds-position',
    ],
    [
      'to a firm without the qualification',
      [admit('DELTA', { qualifications: ['cash'] }), request({ to: 'DELTA-H' })],
      'not-qualified',
    ],
    [
      'of a month with no settlement price yet',
      [
        list(future, { instrument: 'NEW' }),
        trade('T3', 'NEW', 'ALPHA-H', 'BRAVO-H', 2, '35000'),
        request({ instrument: 'NEW' }),
      ],
      'no-previous-price',
    ],
  ])('is refused %s', (_, action, code) => given(held).when(action).thenRefused(code));
});

describe('the last moment to transfer', () => {
  const heldIn = (series: object, lastTradingDay: string) => [
    [firms, list(series, { instrument: 'FUT', lastTradingDay })],
    [trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '140'), settleAt({ FUT: '140' })],
  ];

  it("is an index future's last trading day", () =>
    given(heldIn(future, '2025-04-01')).when(request()).thenRefused('too-late-to-transfer', 'SEC-73-35'));

  it.each([
    ['a JGB future, on the day after its last', heldIn(jgb, '2025-04-01'), '13:00', 'SEC-73-44'],
    ['gold, on its last day', heldIn({ ...oil, kind: 'metal-future' }, '2025-04-02'), '14:00', 'SEC-73-44'],
    ['oil, on any day', heldIn(oil, '2025-04-30'), '14:00', 'COM-17'],
  ])('of %s', (_, held, time, rule) =>
    given(held, clockTo(`${time}:00`), request())
      .when(clockTo(`${time}:01`), request())
      .thenRefused(rule === 'COM-17' ? 'deadline-passed' : 'too-late-to-transfer', rule),
  );
});

describe('a give-up after the close moves the money already exchanged', () => {
  const closes = { KAPPA: '2000' };

  it.each([
    // 2 lots bought at the first price and settled twice at the second
    [jgb, '138', '138.1', '-200000'],
    [oil, '-100', '-150', '5000'],
    [jgbCall, '0.5', '0.7', '1000000'],
    [{ ...shareCall, lastTradingDay: '2025-04-10' }, '40', '45', '8000'],
  ])('$instrument', (series, price, settled, toGiver) => {
    const close = settleAt({ JGB: '138', [series.instrument]: settled }, closes);
    const side = { tradeId: 'T1', side: 'buy' };
    return given(
      firms,
      list(jgb),
      series === jgb ? [] : list(series),
      trade('T1', series.instrument, 'ALPHA-H', 'BRAVO-H', 2, price),
      close,
    )
      .when(order('give-up', { ...side, to: 'CEDAR-H' }), order('take-up', side), close)
      .thenPayments({ ALPHA: toGiver, CEDAR: String(-toGiver) });
  });
});
