import { given } from '@test/given';
import { decide, firms, jgb, jgbCall, settleAt, share, shareCall } from '@test/listed';
import { closeDay, finalPrice, list, order, trade } from '@test/orders';

const exercise = (instrument: string, quantity: number, command = 'exercise-option') =>
  order(command, { account: 'ALPHA-H', instrument, quantity }, 'ALPHA');

describe('an option on JGB futures', () => {
  const held = (terms: object = {}) => [
    [firms, list(jgb), list(jgbCall, terms)],
    trade('T1', 'JGB-CALL', 'ALPHA-H', 'BRAVO-H', 6, '0.5'),
    trade('T2', 'JGB-CALL', 'ALPHA-H', 'CEDAR-H', 3, '0.5'),
    settleAt({ JGB: '138.2', 'JGB-CALL': '0.5' }),
  ];
  const expiring = { lastTradingDay: '2025-04-02' };

  it('can be exercised early, into futures that are marked from the strike', () =>
    given(held(), exercise('JGB-CALL', 3))
      .when(settleAt({ JGB: '138.75', 'JGB-CALL': '0.9' }))
      .thenPositions({
        'ALPHA-H JGB': [3, 0],
        'ALPHA-H JGB-CALL': [6, 0],
        'BRAVO-H JGB': [0, 2],
        'BRAVO-H JGB-CALL': [0, 4],
        'CEDAR-H JGB': [0, 1],
        'CEDAR-H JGB-CALL': [0, 2],
      })
      .thenPayments({ ALPHA: '2250000', BRAVO: '-1500000', CEDAR: '-750000' }) // 0.75 × 1,000,000 a lot
      .thenList('exercises', { by: 'CEDAR' }, [{ kind: 'assignment', quantity: 1, early: true }]));

  it('is exercised once for one declaration, and the rest can follow', () =>
    given(held(), exercise('JGB-CALL', 3), settleAt({ JGB: '138.75', 'JGB-CALL': '0.9' }))
      .when(
        settleAt({ JGB: '138.75', 'JGB-CALL': '0.9' }),
        exercise('JGB-CALL', 6),
        settleAt({ JGB: '138', 'JGB-CALL': '0.4' }),
      )
      .thenPositions({ 'ALPHA-H JGB': [9, 0], 'BRAVO-H JGB': [0, 6], 'CEDAR-H JGB': [0, 3] })
      .thenPayments({ ALPHA: '-2250000', BRAVO: '1500000', CEDAR: '750000' }));

  it('in the money on its last trading day is exercised unless waived; a put gives a sale', () =>
    given(held({ ...expiring, right: 'put' }), exercise('JGB-CALL', 3, 'waive-exercise'))
      .when(settleAt({ JGB: '137.9' }))
      .thenPositions({ 'ALPHA-H JGB': [0, 6], 'BRAVO-H JGB': [4, 0], 'CEDAR-H JGB': [2, 0] })
      .thenPayments({ ALPHA: '600000', BRAVO: '-400000', CEDAR: '-200000' }));

  it('at the money lapses', () =>
    given(held(expiring))
      .when(settleAt({ JGB: '138' }))
      .thenPositions({}));

  it('is exercised only as declared when automatic exercise is suspended', () =>
    given(held(expiring), exercise('JGB-CALL', 1))
      .when(
        decide('suspend-automatic-exercise', { kind: 'jgb-future-option', date: '2025-04-02' }),
        settleAt({ JGB: '139' }),
      )
      .thenPositions({ 'ALPHA-H JGB': [1, 0], 'BRAVO-H JGB': [0, 1] }));

  it('cannot be waived early', () =>
    given(held())
      .when(exercise('JGB-CALL', 1, 'waive-exercise'))
      .thenRefused('not-the-exercise-day', 'SEC-73-18'));

  it("holds up the close without its future's price, though nobody holds the future", () =>
    given(held())
      .when(settleAt({ 'JGB-CALL': '0.9' }))
      .thenRefused('price-missing', undefined, { missing: ['JGB'] }));

  it('is listed only on a future that outlasts it', async () => {
    await given(list(jgb))
      .when(list(jgbCall, { future: undefined }))
      .thenMalformed('future');
    await given(list(jgb))
      .when(list(jgbCall, { lastTradingDay: '2025-06-30' }))
      .thenRefused('terms-do-not-fit');
  });
});

describe('an option on gold futures', () => {
  const terms = { instrument: 'AU', underlying: 'GOLD', kind: 'metal-option', strike: '15000', tick: '1' };
  const held = [firms, list(shareCall, terms), trade('T1', 'AU', 'ALPHA-H', 'BRAVO-H', 2, '90')];
  const quietDay = settleAt({ AU: '90' }, { GOLD: '15000' });

  it('pays the difference in cash, on the day after its last', () =>
    given(held, quietDay, quietDay)
      .when(finalPrice('15135', 'GOLD'), closeDay)
      .thenPayments({ ALPHA: '27000', BRAVO: '-27000' })); // 135 × 100 × 2

  it('is European', () => given(held).when(exercise('AU', 1)).thenRefused('not-the-exercise-day'));
});

describe('a securities option', () => {
  const held = (terms: object = {}) => [
    firms,
    list(shareCall, terms),
    trade('T1', 'SHARE-CALL', 'ALPHA-H', 'BRAVO-H', 3, '40'),
  ];
  const firstClose = settleAt({ 'SHARE-CALL': '40' }, { KAPPA: '2010' });
  const split = (sharesBefore: number, sharesAfter: number, more: object = {}) =>
    decide('announce-split', {
      underlying: 'KAPPA',
      exDate: '2025-04-02',
      sharesBefore,
      sharesAfter,
      ...more,
    });
  const booked = async (books: any) =>
    (await books.list('events', { type: 'DeliveryBooked', by: 'ALPHA' })).map(({ data }: any) => data);

  it('delivers whole trading units and settles the odd lot in cash (SEC-55)', () =>
    given(held({ strike: '1333.33', multiplier: '150' }), share, firstClose)
      .when(settleAt({}, { KAPPA: '1500.5' }), settleAt({}, { KAPPA: '1480' }))
      // 3 × 66,666 and 3 × 75,025
      .thenList('exercises', { by: 'ALPHA' }, [
        { oddLot: { shares: 150, buyerPays: '199998', sellerPays: '225075' } },
      ])
      .thenPositions({})
      .thenList('settlement-instructions', { by: 'ALPHA', valueDate: '2025-04-04', kind: 'dvp' }, [
        { direction: 'pay', amount: '399999' },
        { direction: 'collect', instrument: 'KAPPA', quantity: 300 },
      ])
      .thenList('settlement-instructions', { valueDate: '2025-04-04', kind: 'non-dvp' }, [
        { participant: 'ALPHA', direction: 'receive', amount: '25077' },
        { participant: 'BRAVO', direction: 'pay', amount: '25077' },
      ]));

  it.each([
    ['2000', 2, 3, '1333', '150'],
    ['11750', 1, 4, '2938', '100'],
    ['20500', 1, 6, '3417', '100'],
  ])(
    'has a strike of %s, split %d into %d, rounded half up to the yen',
    (was, before, after, strike, multiplier) =>
      given(held({ strike: was }), share, split(before, after))
        .when(firstClose)
        .thenList('instruments', {}, [{ strike, multiplier }]),
  );

  it('may be exercised out of the money, and a put sells', () =>
    given(held({ right: 'put' }), share, firstClose, exercise('SHARE-CALL', 1))
      .when(settleAt({}, { KAPPA: '2001' }))
      .thenCheck(async (books) =>
        expect(await booked(books)).toMatchObject([{ side: 'sell', quantity: 100, amount: '200000' }]),
      ));

  it("takes the share's latest price if it did not trade, but not one from before a split", async () => {
    const noTrade = order('record-no-trade', { underlying: 'KAPPA', date: '2025-04-02' });
    await given(held(), share, firstClose, noTrade)
      .when(closeDay)
      .thenList('exercises', { by: 'ALPHA' }, [{ finalPrice: '2010' }]);
    await given(held(), share, split(1, 2), firstClose, noTrade).when(closeDay).thenRefused('price-missing');
  });

  it("does not expire on an old close merely because today's is missing (SEC-73-4(5))", () =>
    given(held(), share, firstClose).when(closeDay).thenRefused('price-missing'));

  it('holds up the close until its share is registered, if it is to be exercised', async () => {
    await given(held(), firstClose)
      .when(settleAt({}, { KAPPA: '2010' }))
      .thenRefused('share-not-registered', 'SEC-55');
    await given(held(), firstClose)
      .when(settleAt({}, { KAPPA: '1990' }))
      .thenPositions({});
  });

  it.each([
    ['a whole split multiplies positions', split(1, 5), 15, { strike: '400', multiplier: '100' }],
    [
      'a smaller trading unit multiplies positions',
      split(1, 1, { unit: 10 }),
      30,
      { strike: '2000', multiplier: '10' },
    ],
    ['a consolidation shrinks the contract', split(10, 1), 3, { strike: '20000', multiplier: '10' }],
  ])('%s (SEC-79-2)', (_, announcement, lots, terms) =>
    given(held(), announcement)
      .when(firstClose)
      .thenPositions({ 'ALPHA-H SHARE-CALL': [lots, 0], 'BRAVO-H SHARE-CALL': [0, lots] })
      .thenList('instruments', {}, [terms]),
  );

  it('cannot be given up across a split', () =>
    given(held(), split(1, 2), firstClose)
      .when(order('give-up', { tradeId: 'T1', side: 'buy', to: 'CEDAR-H' }))
      .thenRefused('series-adjusted', 'SEC-79-2'));

  it('is not adjusted for a day that has begun', () =>
    given(held())
      .when(split(1, 2, { exDate: '2025-04-01' }))
      .thenRefused('ex-date-not-ahead'));
});
