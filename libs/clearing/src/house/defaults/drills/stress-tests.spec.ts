import { openAuction } from '@test/auctions';
import type { Books } from '@test/books';
import { priced } from '@test/collateral';
import { charges, fails, loses, m, share } from '@test/defaults';
import { given } from '@test/given';
import { BILLION, jgb, jgbPrices, outright } from '@test/jgb-otc';
import { stress } from '@test/margin';
import { clockTo, closeAt, closeDay, deposit, future, judgement, list, order, trade } from '@test/orders';
import { clearSwaps, fixing, historyOf, PLENTY, shortModel, zeroCurve } from '@test/swaps';
import { closeOut, confirm, firm, funded, fundOf, futures, noReserves, setting } from '@test/waterfalls';

const drilled = (query: object, expected: Record<string, number>) =>
  charges(expected, { defaulters: 'ICARUS', ...query }, { list: 'drills' });

describe('a drill gives what the default that follows it gives', () => {
  const same =
    (query: object, expected: Record<string, number>, ...real: any[]) =>
    async (books: Books) => {
      await drilled(query, expected)(books);
      await books.run(fails(), real, share());
      await charges(
        Object.fromEntries(Object.entries(expected).filter(([key]) => !key.startsWith('defaulter'))),
      )(books);
    };
  const motorAt = (price: string) => (date: string) =>
    order('record-prices', { date, prices: [{ instrument: 'MOTOR', price }] });
  const bought = [
    [noReserves, firm('ICARUS', ['cash']), firm('ALPHA', ['cash'])],
    order('register-security', {
      instrument: 'MOTOR',
      name: 'Example Motor',
      class: 'share',
      tradingUnit: 100,
    }),
    [trade('1', 'MOTOR', 'ICARUS-H', 'ALPHA-H', 500_000, '2000'), motorAt('2400'), closeDay],
  ];
  const soldAt1800 = order('close-out-cash', {
    defaulter: 'ICARUS',
    to: 'ALPHA-H',
    prices: [{ instrument: 'MOTOR', price: '1800' }],
  });

  it('with a gain on unsettled shares', () =>
    given(bought).thenCheck(same({ moves: 'MOTOR:-25' }, { 'specialCharge ALPHA': 100 }, soldAt1800)));

  it('on the day that they are to be paid for', () =>
    given(bought, motorAt('2400'), closeDay).thenCheck(
      same(
        { moves: 'MOTOR:-25' },
        { 'specialCharge ALPHA': 100 },
        confirm('DVP-20250403-ALPHA:MOTOR'),
        clockTo('15:00:00'),
        soldAt1800,
      ),
    ));

  it('with a gain on OTC JGBs that no close has marked', () =>
    given(
      [funded('jgb-otc', ['jgb-otc'], 'ALPHA', 'ICARUS'), jgb('ZERO'), jgbPrices({ ZERO: '100' })],
      outright('1', 'ICARUS-H', 'ALPHA-H', { face: 10 * BILLION, price: '99', settlementDate: '2025-04-09' }),
    ).thenCheck(
      same({ moves: 'ZERO:-2.5' }, { 'defaulter ICARUS': 100, 'fund ALPHA': 50 }, [
        order('open-jgb-consultation', { participant: 'ICARUS', ...judgement }),
        order('record-jgb-agreement', {
          participant: 'ICARUS',
          ...judgement,
          takeovers: [{ account: 'ICARUS-H', to: 'ALPHA-H', amount: m(-9750) }],
        }),
      ]),
    ));

  const withCustomer = [
    [noReserves, firm('ICARUS', ['index']), firm('ALPHA', ['index']), futures],
    [
      trade('1', 'FUT', 'ICARUS-H', 'ALPHA-H', 10, '36000'),
      trade('2', 'FUT', 'ICARUS-C', 'ALPHA-H', 20, '36000'),
      closeAt({ FUT: '35000' }),
    ],
  ];
  const names = { defaulter: 'ICARUS', account: 'ICARUS-C' };

  it('with a customer ported, who takes its unpaid differences along', () =>
    given(withCustomer)
      .thenCheck(drilled({ moves: 'NK225:-10' }, { 'specialCharge ALPHA': 135 }))
      .thenCheck(
        same({ moves: 'NK225:-10', porting: 'ICARUS-C:ALPHA' }, { 'specialCharge ALPHA': 45 }, [
          order('offer-porting', { ...names, participant: 'ALPHA' }),
          order('port-account', { ...names, to: 'ALPHA', ...judgement }),
          closeOut('ICARUS', 'ALPHA-H', { FUT: '31500' }),
        ]),
      ));

  it.each([
    [{ porting: 'ICARUS-H:ALPHA' }, 'is a house account'],
    [{ porting: 'ALPHA-C:ICARUS' }, 'porting'],
    [{ winners: 'swaps:ALPHA' }, 'no survivor in swaps'],
    [{ porting: 'ICARUS-C:ALPHA', by: 'ALPHA' }, 'nothing ported'],
  ])('refuses %j', (query, message) =>
    given(withCustomer).thenCheck((books) =>
      expect(books.list('drills', { defaulters: 'ICARUS', ...query })).rejects.toThrow(message),
    ),
  );

  const bondAt = (price: string) => (date: string) =>
    order('record-prices', { date, prices: [{ instrument: 'BOND-FUT', price }] });
  const zigzag = (low: number, high: number) =>
    Array.from({ length: 11 }, (_, day) => (day % 2 ? high : low));
  const user = { account: 'ICARUS-C', futuresAccount: 'BRAVO-C' };
  const crossMargined = [
    [
      noReserves,
      fundOf('swaps', 1),
      firm('BRAVO', ['jgb-futures']),
      ['ALPHA', 'ICARUS'].map((id) => firm(id, ['swaps', 'jgb-futures'])),
    ],
    [zeroCurve, shortModel(), historyOf('RATE', zigzag(0, 0.1)), historyOf('BOND', zigzag(100, 99.9))],
    list(future, {
      instrument: 'BOND-FUT',
      underlying: 'BOND',
      kind: 'mini-jgb-future',
      multiplier: '250000',
      tick: '0.01',
    }),
    [
      bondAt('100'),
      trade('1', 'BOND-FUT', 'BRAVO-C', 'ALPHA-H', 20, '100'),
      deposit('ALPHA-H', PLENTY),
      deposit('ICARUS-C', m(5)),
    ],
    clearSwaps('2', 'ICARUS-C', 'ALPHA-H', { notional: '1000000000' }),
    order('register-cross-margin-user', user),
    order('request-cross-margin', { ...user, positions: [{ instrument: 'BOND-FUT', lots: 20 }] }),
    [order('accept-cross-margin', { account: user.account }), fixing('0'), closeDay],
  ];
  const sellSwaps = (millions: number) => async (books: Books) => {
    const { apply, bid, award } = await openAuction(books, 'open-swap-auction', { defaulter: 'ICARUS' });
    await books.run(apply('ALPHA'), bid('ALPHA', { [m(millions)]: 1 }), award(), share());
  };
  const fallOf8 = [fails(), bondAt('92'), fixing('0'), zeroCurve, closeDay];

  it("with the futures' part of a swaps loss, which it works out (SEC-79-3)", () => {
    // The futures lose 20 × 250,000 × 8 = 40 and the swaps nothing, so all that tier 3 leaves is the requester's.
    const expected = { 'fund ALPHA': 1, 'specialCharge ALPHA': 1, 'crossMarginCharge BRAVO': 33 };
    return given(crossMargined)
      .thenCheck(drilled({ moves: 'BOND:-8' }, { 'defaulter ICARUS': 5, ...expected }))
      .thenCheck((books) => books.run(fallOf8))
      .thenCheck(sellSwaps(0))
      .thenCheck(charges(expected));
  });

  it('where the auction costs as much again, half is the futures’', () =>
    given(crossMargined, fallOf8)
      .thenCheck(sellSwaps(40))
      .thenList('defaults', {}, [{ losses: { swaps: m(75) }, crossMarginLosses: { 'ICARUS-C': m(37.5) } }])
      .thenCheck(charges({ 'crossMarginCharge BRAVO': 36.5 }, { tier: 'crossMarginCharge' })));
});

describe('the tests for regulators', () => {
  /** A fall of 1% costs ICARUS 35m and BRAVO 7m. */
  const exposed = [
    [
      setting('securities-waterfall', 'present'),
      noReserves,
      setting('securities-reserve', m(70)),
      fundOf('index', 70),
    ],
    [
      ['ALPHA', 'BRAVO', 'ICARUS'].map((id) => firm(id, ['index'], 70)),
      futures,
      deposit('ICARUS-H', m(105)),
      stress('CALM', '0'),
    ],
    [
      trade('1', 'FUT', 'ICARUS-H', 'ALPHA-H', 100, '35000'),
      trade('2', 'FUT', 'BRAVO-H', 'ALPHA-H', 20, '35000'),
      closeAt({ FUT: '35000' }),
    ],
    stress('CRASH', '-20'),
  ];

  it('finds the smallest move at which each tier is reached', () =>
    // Its own 175, then 70 of reserve, 140 of funds and 420 of charges are spent at falls of 5, 7, 11 and 23%.
    given(exposed).thenCheck(async (books) => {
      const rows = await books.list('reverse-stress-tests', { defaulters: 'ICARUS', scenario: 'CRASH' });
      expect(rows.map(({ tier, moves, multiple }) => [tier, moves[0].percent, multiple])).toEqual([
        ['defaulter', '-0.01', '0.0005'],
        ['reserve', '-5.01', '0.2505'],
        ['fund', '-7.01', '0.3505'],
        ['specialCharge', '-11.01', '0.5505'],
        ['uncovered', '-23.01', '1.1505'],
      ]);
      expect(await books.list('reverse-stress-tests', { defaulters: 'ICARUS', moves: 'NK225:5' })).toEqual(
        [],
      );
    }));

  it('sets the largest one and two payment needs against liquid resources', () =>
    given(
      exposed,
      setting('liquidity-facilities', m(300), '2025-04-02'),
      loses('BRAVO-H', 'ALPHA-H', 30),
      closeAt({ FUT: '35000' }),
    ).thenList('liquidity-stress-tests', {}, [
      {
        scenario: 'CALM',
        groupsCovered: 1,
        participants: ['BRAVO'],
        payments: m(30),
        variation: '0',
        shortfall: '0',
      },
      { scenario: 'CALM', groupsCovered: 2, participants: ['BRAVO'] },
      {
        scenario: 'CRASH',
        participants: ['ICARUS'],
        need: m(700),
        defaultersCash: m(175),
        survivorsFunds: m(140),
        resources: m(685),
        shortfall: m(15),
      },
      {
        scenario: 'CRASH',
        participants: ['ICARUS', 'BRAVO'],
        need: m(870),
        defaultersCash: m(245),
        survivorsFunds: m(70),
        shortfall: m(185),
      },
    ]));

  it('counts the whole price of a purchase that is not yet instructed', () =>
    given(
      [noReserves, firm('ICARUS', ['cash']), firm('ALPHA', ['cash']), priced('S1', 'share', '1000')],
      trade('1', 'S1', 'ICARUS-H', 'ALPHA-H', 400_000, '1000'),
    ).thenList('liquidity-stress-tests', { moves: 'S1:-10' }, [
      { participants: ['ICARUS'], need: m(400), shortfall: m(400) },
      {},
    ]));
});
