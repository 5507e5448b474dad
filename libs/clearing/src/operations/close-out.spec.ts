import { declare, openAuction, refusalOf, resultsIn } from '@test/auctions';
import type { Books } from '@test/books';
import { cashMarket, confirmDvp, confirmNonDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { determine, resolve, setOff, share } from '@test/defaults';
import { given } from '@test/given';
import { admitToAll, bond, corn, decide, firms, jgb, settleAt } from '@test/listed';
import { agencyMarket, contract } from '@test/membership';
import { admit, clockTo, closeAt, closeDay, deposit, future, list, market, order, trade } from '@test/orders';
import {
  clearSwaps,
  closeOn,
  historyOf,
  PLENTY,
  shortModel,
  swapCurve,
  swapMarket,
  yearSwap,
} from '@test/swaps';
import { paymentsOf } from '@test/tables';
import { qualificationsInUse } from '../house/open-business/open-items';

const ofAlpha = (command: string, body: object) => order(command, { defaulter: 'ALPHA', ...body });
const confirm = (instruction: string) => order('confirm-settlement', { instruction });
const expectResults = (expected: object) => (books: Books) => expect(resultsIn(books)).toEqual(expected);
const expectFlat = ({ sequencer }: Books) =>
  expect(qualificationsInUse(sequencer.state, ['ALPHA', 'ALPHA-H', 'ALPHA-C'])).toEqual([]);

/** As `participant direction size`, in the order of their ids. */
const pending = async (books: Books, query: object = {}) =>
  (await books.list('settlement-instructions', { status: 'pending', ...query })).map(
    ({ participant, direction, amount, quantity }) => `${participant} ${direction} ${amount ?? quantity}`,
  );

describe('listed positions (SEC-76)', () => {
  const defaulted = [
    market,
    deposit('ALPHA-C', '9000000'),
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 5, '35000'),
    trade('T2', 'FUT', 'BRAVO-H', 'ALPHA-H', 1, '35000'),
    trade('T3', 'PUT', 'BRAVO-H', 'ALPHA-C', 2, '200'),
    closeAt({ FUT: '35000', PUT: '200' }),
    declare('ALPHA'),
  ];
  const closeOut = (body: object = {}) => ofAlpha('close-out-positions', { to: 'CEDAR-H', ...body });
  const at = (instrument: string, price: string, quantity?: number) => ({ instrument, price, quantity });
  const offer = (participant: string, account = 'ALPHA-C') =>
    order('offer-porting', { defaulter: 'ALPHA', account, participant }, participant);
  const port = (to: string, account = 'ALPHA-C') =>
    decide('port-account', { defaulter: 'ALPHA', account, to });

  it('are closed out at a cost to the account that held them, and the taker is paid at the close', () =>
    given(defaulted)
      .when(closeOut({ prices: [at('FUT', '34000'), at('PUT', '900')] }))
      .thenCheck(expectResults({ 'ALPHA-H index': '-4000000', 'ALPHA-C index': '-1800000' })) // 4 × 1,000 and 2 × 900, × 1,000
      .thenCheck(expectFlat)
      .thenCheck((books) => books.run(closeAt({ FUT: '34100', PUT: '900' })))
      .thenPayments({ BRAVO: '3600000', CEDAR: '2200000' }) // 4 × 900; 4 × 100 + 2 × 900
      .thenPositions({
        'BRAVO-H FUT': [1, 5],
        'BRAVO-H PUT': [2, 0],
        'CEDAR-H FUT': [4, 0],
        'CEDAR-H PUT': [0, 2],
      }));

  it('go in parts, hedged meanwhile, and the rest at settlement prices', () =>
    given(defaulted)
      .when(
        ofAlpha('hedge-positions', {
          counterparty: 'BRAVO-H',
          instrument: 'FUT',
          side: 'sell',
          quantity: 1,
          price: '34900',
        }),
        ofAlpha('hedge-positions', {
          counterparty: 'BRAVO-H',
          instrument: 'PUT',
          side: 'buy',
          quantity: 1,
          price: '250',
        }),
        closeOut({ account: 'ALPHA-H', prices: [at('FUT', '34500', 2)] }),
        closeOut(),
      )
      // The house loses 100 on one future, 500 on two and 50 on its put.
      .thenCheck(expectResults({ 'ALPHA-H index': '-1150000', 'ALPHA-C index': '-400000' }))
      .thenCheck(expectFlat));

  it('are not closed out, or ported, against the rules', () =>
    given(defaulted, admit('DELTA', { qualifications: ['cash'] }))
      .when()
      .thenCheck(async (books) => {
        for (const [orders, code] of [
          [closeOut({ defaulter: 'BRAVO' }), 'not-in-default'],
          [closeOut({ account: 'BRAVO-H' }), 'not-defaulters-account'],
          [closeOut({ to: 'ALPHA-C' }), 'participant-in-default'],
          [closeOut({ to: 'DELTA-H' }), 'not-qualified'],
          [closeOut({ prices: [at('FUT', '-1')] }), 'price-out-of-range'],
          [closeOut({ prices: [at('OTHER', '1')] }), 'nothing-to-close-out'],
          [closeOut({ account: 'ALPHA-H', prices: [at('FUT', '34000', 5)] }), 'close-out-exceeds-position'],
          [port('CEDAR'), 'consent-missing'],
          [[offer('CEDAR', 'ALPHA-H'), port('CEDAR', 'ALPHA-H')], 'not-a-customer-account'],
          [[offer('DELTA'), port('DELTA')], 'not-qualified'],
        ] as const) {
          expect(await refusalOf(books, orders as any)).toBe(code);
        }
      }));

  it('are ported with their collateral, and with what closing out a part has cost', () =>
    given(
      defaulted,
      closeOut({ account: 'ALPHA-C', to: 'BRAVO-H', prices: [at('PUT', '300', 1)] }),
      offer('CEDAR'),
    )
      .when(port('CEDAR'), closeAt({ FUT: '35000', PUT: '200' }))
      .thenList('portings', { by: 'CEDAR' }, [{ status: 'ported', unsettled: '-300000' }])
      .thenList('positions', { by: 'CEDAR' }, [{ account: 'ALPHA-C', instrument: 'PUT', short: 1 }])
      .thenList('margin-balances', { by: 'CEDAR', account: 'ALPHA-C' }, [{ collateral: '9000000' }])
      .thenPayments({ BRAVO: '300000', CEDAR: '-300000' })
      .thenCheck(expectResults({})));

  it("are ported for a non-clearing participant all together, and only to an agent of that firm's", () =>
    given(agencyMarket, trade('T1', 'FUT', 'MINNOW-C', 'CEDAR-H', 3, '35000'), declare('ALPHA'))
      .when(offer('BRAVO', 'MINNOW-H'), port('BRAVO', 'MINNOW-H'))
      .thenRefused('no-agency-contract')
      .thenCheck((books) =>
        books.run(contract('BRAVO', 'MINNOW'), port('BRAVO', 'MINNOW-H'), closeAt({ FUT: '35100' })),
      )
      .thenPayments({ BRAVO: '300000', CEDAR: '-300000' }));
});

describe('cash obligations (SEC-76(2))', () => {
  const closeOut = (price: string, instrument = 'S1') =>
    ofAlpha('close-out-cash', { to: 'CEDAR-H', prices: [{ instrument, price }] });
  const zeroCoupon = register('JGB1', {
    class: 'jgb',
    coupon: '0',
    maturity: '2030-03-20',
    tradingUnit: 50000,
  });

  it('pass to the taker, who delivers in time and is paid the rise', () =>
    given(cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '500'), closeAt({ S1: '500' }), declare('ALPHA'))
      .when(closeOut('560'), closeAt({ S1: '560' }))
      .thenCheck(expectResults({ 'ALPHA-H cash': '-60000' }))
      .thenCheck(expectFlat)
      .thenCheck(async (books) =>
        expect(await pending(books)).toEqual([
          'BRAVO pay 500000',
          'BRAVO collect 1000',
          'CEDAR receive 500000',
          'CEDAR deliver 1000',
          'CEDAR receive 60000',
        ]),
      ));

  it('wait for the cut-off on their day, when what was withheld is sold and what failed is bought', () =>
    given(
      [cashMarket, sells('BRAVO', 'ALPHA', 1000, 'S1', '500'), sells('ALPHA', 'DELTA', 100, 'S2', '900')],
      [toSettlementDay({ S1: '500', S2: '900' }), declare('ALPHA'), confirmDvp('BRAVO:S1')],
    )
      .when(closeOut('450'))
      .thenRefused('nothing-to-close-out')
      .thenCheck(async (books) => {
        await books.run(clockTo('14:00:00'), closeOut('450'), closeAt({ S1: '450', S2: '900' }));
        // The shares fetch 450,000 against the 500,000 left unpaid; the fail costs ¥0.04 per ¥100 of 90,000.
        expect(resultsIn(books)).toEqual({ 'ALPHA-H cash': '449964' });
        expectFlat(books);
        await books.run(confirm('CO-DVP-20250403-ALPHA:S1'), confirmNonDvp('CEDAR'), confirmDvp('CEDAR:S2'));
        expect(books.sequencer.state.balances.has('depository:non-dvp')).toBe(false);
      }));

  it('pass with both legs of a gross delivery', () =>
    given(cashMarket, zeroCoupon, sells('ALPHA', 'BRAVO', 1e8, 'JGB1', '100'), declare('ALPHA'))
      .when(closeOut('100.5', 'JGB1'))
      .thenCheck(expectResults({ 'ALPHA-H cash': '-500000' }))
      .thenCheck(expectFlat)
      .thenCheck(async (books) => {
        expect(await pending(books, { participant: 'CEDAR' })).toEqual([
          'CEDAR deliver 100000000',
          'CEDAR receive 100000000',
        ]);
        await books.run(closeAt({ JGB1: '100.5' }));
      }));

  it('pass for a when-issued trade, with the marks that are not yet paid', () =>
    given(
      [cashMarket, register('NEW')],
      order('open-when-issued', {
        instrument: 'NEW',
        lastTradingDay: '2025-04-02',
        settlementDate: '2025-04-08',
        basePrice: '1000',
      }),
      [sells('ALPHA', 'BRAVO', 1000, 'NEW', '1000'), closeAt({ NEW: '1020' }), declare('ALPHA')],
    )
      .when(closeOut('1050', 'NEW'), closeAt({ NEW: '1050' }), closeDay, closeDay, closeDay)
      .thenCheck(expectResults({ 'ALPHA-H cash': '-50000' }))
      .thenCheck(expectFlat)
      .thenList('settlement-instructions', { direction: 'deliver' }, [
        { participant: 'CEDAR', quantity: 1000 },
      ]));

  it("follow a ported customer's account", () =>
    given(cashMarket, zeroCoupon, sells('BRAVO', 'ALPHA-C', 1e8, 'JGB1', '100'), declare('ALPHA'))
      .when(
        order('offer-porting', { defaulter: 'ALPHA', account: 'ALPHA-C', participant: 'CEDAR' }),
        decide('port-account', { defaulter: 'ALPHA', account: 'ALPHA-C', to: 'CEDAR' }),
      )
      .thenCheck(async (books) =>
        expect(await pending(books, { by: 'CEDAR' })).toEqual([
          'CEDAR collect 100000000',
          'CEDAR pay 100000000',
        ]),
      ));
});

describe('a delivery under JGB futures (SEC-73-11, 76(2))', () => {
  /**
   * Two lots are matched on Wednesday 18 June for Friday the 20th. The invoice is 139.37 × 0.663065 × 2,000,000 =
   * 184,822,738, and 252,054 of interest for 92 days at 0.5%: ¥185,074,792.
   */
  const lastTraded = (buyer: string, seller: string) => [
    [firms, list(jgb), bond('JB370', '0.5', '2033-03-20'), trade('T1', 'JGB', buyer, seller, 2, '139.37')],
    settleAt({ JGB: '139.37' }),
  ];
  const toMatching = [closeDay, closeDay, closeDay];
  const fromFriday13th = (...orders: Parameters<typeof given>) =>
    given(...orders).startingAt('2025-06-13T08:00:00+09:00');
  const closeOut = (price: string) =>
    ofAlpha('close-out-cash', { to: 'CEDAR-H', prices: [{ instrument: 'JB370', price }] });
  const delivery = (account: string) => `DL-20250618:JGB:${account}:1`;
  const expectLoss = (loss: string) => async (books: Books) => {
    await books.run(determine('ALPHA'));
    expect((await books.list('defaults'))[0].losses).toEqual({ 'jgb-futures': loss });
  };

  // The bonds cost 93 × 2,000,000 and the same interest: ¥1,177,262 more than the invoice.
  it.each([
    ['the day before', []],
    ['the day itself', [closeDay]],
  ])('is made by the taker, at the cost of the bonds above the invoice, on %s', (_, wait) =>
    fromFriday13th(lastTraded('BRAVO-H', 'ALPHA-H'), toMatching, wait, declare('ALPHA'))
      .when(closeOut('93'))
      .thenCheck(expectFlat)
      .thenList('settlement-instructions', { by: 'CEDAR' }, [
        { direction: 'deliver', quantity: 200_000_000, deadline: '2025-06-20T13:30:00+09:00' },
        { direction: 'receive', amount: '185074792' },
      ])
      .thenCheck(expectLoss('1177262'))
      .thenCheck(async (books) => {
        await books.run(closeDay);
        expect(await pending(books, { by: 'CEDAR', kind: 'non-dvp' })).toEqual(['CEDAR receive 1177262']);
        await books.run(confirm(`CO-${delivery('ALPHA-H')}`), confirm(delivery('BRAVO-H')));
      }),
  );

  // By Monday they have 95 days' interest, 260,273, so at 92 they are worth ¥814,519 less than the invoice.
  it('is taken on the next day, if the defaulter has let the seller deliver and has not paid', () =>
    fromFriday13th(lastTraded('ALPHA-H', 'BRAVO-H'), toMatching, closeDay, confirm(delivery('BRAVO-H')))
      .when(clockTo('14:00:01'), declare('ALPHA'), closeOut('92'), closeDay)
      .thenCheck(expectLoss('814519'))
      .thenCheck((books) => books.run(confirm(`CO-${delivery('ALPHA-H')}`)))
      .thenCheck(({ sequencer }) => expect(sequencer.state.balances.has('depository:gross')).toBe(false)));

  it('counts in its own service when the defaulter has delivered, and its money is withheld', () =>
    fromFriday13th(lastTraded('BRAVO-H', 'ALPHA-H'), toMatching, closeDay, declare('ALPHA'))
      .when(confirm(delivery('ALPHA-H')), setOff('ALPHA'))
      .thenCheck(expectResults({ 'ALPHA-H jgb-futures': '185074792' })));

  it('is matched to the taker, if the position is closed out after its last trading day', () =>
    fromFriday13th(lastTraded('BRAVO-H', 'ALPHA-H'), declare('ALPHA'))
      .when(ofAlpha('close-out-positions', { to: 'CEDAR-H', prices: [{ instrument: 'JGB', price: '140' }] }))
      .thenCheck((books) => books.run(closeDay))
      .thenPayments({ CEDAR: '1260000' }) // 0.63 × 2,000,000
      .thenCheck(expectLoss('1260000'))
      .thenCheck((books) => books.run(closeDay, closeDay))
      .thenList('futures-deliveries', { by: 'CEDAR' }, [{ side: 'sell', amount: '185074792' }]));
});

describe('a failed commodity delivery (COM-21)', () => {
  /** ALPHA sells 4 lots of 50 tonnes, and DELTA 6. The largest are matched first: DELTA with BRAVO, ALPHA with CEDAR. */
  const traded = (price = '40000') => [
    [firms, admitToAll('DELTA'), list(corn, { lastTradingDay: '2025-04-01', deliveryDay: '2025-04-04' })],
    trade('T1', 'CORN', 'BRAVO-H', 'DELTA-H', 6, price),
    trade('T2', 'CORN', 'CEDAR-H', 'ALPHA-H', 4, price),
  ];
  const matched = (price = '40000') => settleAt({ CORN: price });
  const open = (books: Books) => openAuction(books, 'open-delivery-auction', { instrument: 'CORN' });
  const goods = async (books: Books) => (await pending(books, { instrument: 'MAIZE' })).sort();

  it('passes to the winner, falls for the rest on the matched party, and pays its proven cost up to 10%', () =>
    given(traded(), matched())
      .when(declare('ALPHA'))
      .thenCheck(async (books) => {
        const { auction, bid, award } = await open(books);
        expect(await refusalOf(books, bid('DELTA', { 44010: 1 }))).toBe('price-outside-limits');
        await books.run(bid('DELTA', { 44000: 1 }), award());
        expect(await goods(books)).toEqual([
          'BRAVO collect 300',
          'CEDAR collect 50',
          'DELTA deliver 300',
          'DELTA deliver 50',
        ]);
        expect(resultsIn(books)).toEqual({ 'ALPHA-H agricultural': '-200000' }); // 4,000 × 50
        expectFlat(books);

        const [{ claim, cap }] = await books.list('replacement-costs', { by: 'CEDAR' });
        expect(cap).toBe('600000'); // 10% of 3 × 50 × 40,000
        const settle = decide('decide-replacement-cost', { claim, proven: '700000' });
        const claimBy = (participant: string) =>
          order(
            'claim-replacement-cost',
            { claim, participant, amount: '750000', evidence: 'Invoice 7' },
            participant,
          );
        expect(await refusalOf(books, settle)).toBe('more-than-claimed');
        expect(await refusalOf(books, claimBy('BRAVO'))).toBe('no-open-claim');
        await books.restart();
        await books.run(claimBy('CEDAR'), settle, closeDay, closeDay);
        expect(await pending(books, { participant: 'CEDAR', kind: 'gross' })).toEqual([
          'CEDAR collect 50',
          'CEDAR pay 2000000',
        ]);
        expect(paymentsOf(await books.list('settlement-instructions', { kind: 'default' }))).toEqual({
          CEDAR: '600000',
        });
        expect(resultsIn(books)).toEqual({ 'ALPHA-H agricultural': '-800000' });
        await books.run(confirm(`${auction}:DELTA:1`), confirm('DL-20250401:CORN:CEDAR-H:1'));
      }));

  it('falls pro rata on all the buyers if the default came before the matching', () =>
    given(traded(), declare('ALPHA'))
      .when(matched())
      .thenCheck(async (books) => {
        await books.run((await open(books)).award(), closeDay);
        expect(await goods(books)).toEqual(['BRAVO collect 200', 'CEDAR collect 100', 'DELTA deliver 300']); // 2.4 and 1.6 lots
        expect(resultsIn(books)).toEqual({});
      }));

  it("closes the defaulter's offsetting lots at the delivery price, and auctions the net", () =>
    given(traded(), trade('T3', 'CORN', 'ALPHA-C', 'DELTA-H', 1, '40000'), matched())
      .when(declare('ALPHA'))
      .thenCheck(async (books) => {
        const { bid, award } = await open(books);
        expect(await books.list('auctions')).toMatchObject([
          { lots: [{ units: 3, lowestPrice: '36000', highestPrice: '44000' }] },
        ]);
        expect(resultsIn(books)).toEqual({});
        await books.run(bid('BRAVO', { 39000: 3 }), award(), closeDay);
        expect(resultsIn(books)).toEqual({ 'ALPHA-H agricultural': '150000' });
        expectFlat(books);
      }));

  it('gives back what was paid for goods at a negative price', () =>
    given(traded('-1000'), matched('-1000'))
      .when(declare('ALPHA'))
      .thenCheck(async (books) => {
        const { bid, award } = await open(books);
        await books.run(bid('DELTA', { '-900': 1 }), award(), closeDay);
        // DELTA pays 900 × 50 to be rid of a lot, and CEDAR returns 1,000 × 50 on each of the 3 that it does not take.
        expect(paymentsOf(await books.list('settlement-instructions', { valueDate: books.today }))).toEqual({
          CEDAR: '-150000',
          DELTA: '-45000',
        });
        expect(resultsIn(books)).toEqual({ 'ALPHA-H agricultural': '195000' });
      }));
});

describe('swaps', () => {
  /** On a curve of zero, paying 0.1% on ¥100bn for a year is worth −¥100m, which ALPHA has been marked for. */
  const defaulted = [
    swapMarket,
    deposit('ALPHA-H', PLENTY),
    clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '0.1' }),
    closeOn(),
    declare('ALPHA'),
  ];

  it('are hedged, and pass with their variation margin to whoever asks least', () =>
    given(defaulted)
      .when(
        ofAlpha('hedge-swaps', {
          counterparty: 'BRAVO-H',
          swaps: [{ ...yearSwap, notional: '50000000000', paysFixed: false }],
        }),
      )
      .thenCheck(async (books) => {
        const { auction, apply, bid, award } = await openAuction(books, 'open-swap-auction', {});
        const look = () =>
          books.ask('auctioned-portfolio', { auction, lot: 'L1', participant: 'CEDAR' }, 'CEDAR');
        expect([await refusalOf(books, bid('CEDAR', { 1: 1 })), (await look()).code]).toEqual([
          'not-applied',
          'not-applied',
        ]);
        expect((await books.list('auctions', { by: 'CEDAR' }))[0].lots[0]).not.toHaveProperty('details');
        await books.run(apply('CEDAR'), apply('BRAVO'));
        expect(await look()).toMatchObject({
          total: 2,
          markedAt: '-100000000',
          swaps: [{ paysFixed: true }, { paysFixed: false }],
        });

        await books.run(bid('CEDAR', { 3000000: 1 }), bid('BRAVO', { 4000000: 1 }), award());
        expect(resultsIn(books)).toEqual({ 'ALPHA-H swaps': '-3000000' });
        expectFlat(books);
        expect(JSON.stringify(await books.list('events', { by: 'ALPHA' }))).not.toMatch(/CEDAR/);
        await books.run(closeOn());
        expect(paymentsOf(await books.list('settlement-instructions', { valueDate: books.today }))).toEqual({
          CEDAR: '3000000',
        });
        expect(await books.list('swaps', { by: 'CEDAR' })).toMatchObject([
          { status: 'open' },
          { status: 'open' },
        ]);
      }));

  it('go a currency at a time, and what is unpaid in dollars counts at the latest rate', () => {
    const inDollars = (par: string, yen: string) => (date: string) => [
      swapCurve({ '1Y': par }, { currency: 'USD' }),
      order('record-history', { underlying: 'USDJPY', closes: [{ date, price: yen }] }),
    ];
    // Paying 4% on $1m for 367 days is worth −$40,777.78 on a curve of zero, and nothing once par is 4%.
    const dollarSwap = { currency: 'USD', start: '2025-04-04', end: '2026-04-04', notional: '1000000' };
    return given(
      [swapMarket, inDollars('0', '150'), historyOf('SOFR', [3.6, 3.6]), deposit('ALPHA-H', PLENTY)],
      clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '0.1' }, { ...dollarSwap, fixedRate: '4' }),
      closeOn(),
    )
      .when(declare('ALPHA'), inDollars('4', '150.25'))
      .thenCheck(async (books) => {
        const { apply, bid, award } = await openAuction(books, 'open-swap-auction', {});
        await books.run(apply('BRAVO'), apply('CEDAR'), bid('BRAVO', { 2000000: 1 }));
        await books.run(
          bid('CEDAR', { '-5000000': 1 }, { lot: 'L2' }),
          bid('BRAVO', { 0: 1 }, { lot: 'L2' }),
        );
        await books.run(award(), closeOn());
        expectFlat(books);
        // CEDAR pays its bid. It gets the day's rise, and a day's 3.6% on the variation margin that stood paid.
        expect(await books.list('settlement-instructions', { by: 'CEDAR' })).toMatchObject([
          { direction: 'pay', amount: '5000000' },
          { direction: 'receive', currency: 'USD', amount: '40781.86' },
        ]);
        await books.run(share('ALPHA'), resolve('ALPHA'));
        // ¥100m and $40,777.78 × 150.25 = ¥6,126,861.445 unpaid, and ¥2m less ¥5m for the two lots
        expect((await books.list('defaults'))[0].ownResources).toEqual({ swaps: '103126862' });
        expect(await pending(books, { participant: 'ALPHA' })).toEqual(['ALPHA receive 99896873138']);
        // A day closes only if the conversion has left nothing in transit.
        await books.run(historyOf('SOFR', [3.6], '2025-04-02'), inDollars('4', '150'), closeOn());
        expect(books.today).toBe('2025-04-04');
      });
  });

  it('take with them the futures that were cross-margined', () => {
    const bondFuture = {
      instrument: 'JGB',
      underlying: 'BOND',
      kind: 'mini-jgb-future',
      multiplier: '250000',
      tick: '0.01',
    };
    const zigzag = (low: number, high: number) =>
      Array.from({ length: 11 }, (_, day) => (day % 2 ? high : low));
    const priced = (price: string) => (date: string) =>
      order('record-prices', { date, prices: [{ instrument: 'JGB', price }] });
    const user = { account: 'ALPHA-C', futuresAccount: 'CEDAR-C' };
    return given(
      [swapMarket, shortModel(), historyOf('RATE', zigzag(0, 0.1)), historyOf('BOND', zigzag(100, 99.9))],
      [list(future, bondFuture), priced('100'), trade('T1', 'JGB', 'CEDAR-C', 'BRAVO-H', 2000, '100')],
      [
        deposit('ALPHA-C', PLENTY),
        clearSwaps('A1', 'ALPHA-C', 'BRAVO-H'),
        order('register-cross-margin-user', user),
      ],
      order('request-cross-margin', { ...user, positions: [{ instrument: 'JGB', lots: 2000 }] }),
      [order('accept-cross-margin', { account: user.account }), priced('100'), closeOn()],
    )
      .when(declare('ALPHA'))
      .thenCheck(async (books) => {
        const { apply, bid, award } = await openAuction(books, 'open-swap-auction', {});
        await books.run(apply('CEDAR'), bid('CEDAR', { '-1000000': 1 }), award());
        expect(resultsIn(books)).toEqual({ 'ALPHA-C swaps': '1000000' });
        expectFlat(books);
        await books.run(priced('99.99'), closeOn());
        // It pays its bid, and the day's fall of 0.01 × ¥250,000 on 2,000 lots.
        expect(await pending(books, { participant: 'CEDAR' })).toEqual([
          'CEDAR pay 1000000',
          'CEDAR pay 5000000',
        ]);
      });
  });
});
