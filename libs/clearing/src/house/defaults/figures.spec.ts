import { pledge, priced } from '@test/collateral';
import { allocate, charges, cost, determine, fails, loses, m, recover, share } from '@test/defaults';
import { given } from '@test/given';
import { stress } from '@test/margin';
import { skipTo } from '@test/membership';
import { admit, amend, closeDay, deposit, future, judgement, list, order, withdraw } from '@test/orders';
import { clearSwaps, historyOf, swapCurve, swapMarket } from '@test/swaps';

const TODAY = '2025-04-01';

/** On 2 April each firm has to keep ¥100m in the fund, and has deposited so many millions. */
const funded = (fund: string, qualifications: string[], deposits: Record<string, number>) => [
  Object.keys(deposits).map((firm) => admit(firm, { qualifications })),
  [
    stress('CALM', '0'),
    amend(`${fund}-fund`, { minimum: m(100), groupsCovered: 2, meanMonths: 0 }, TODAY),
    closeDay,
  ],
  Object.entries(deposits).flatMap(([firm, held]) =>
    held > 0 ? deposit(`${firm}-H`, m(held), 'clearing-fund') : [],
  ),
];
const FOUR = { ALPHA: 100, BRAVO: 100, HUBRIS: 0, ICARUS: 0 };

const toPay = (...expected: [participant: string, millions: number][]) =>
  [
    'settlement-instructions',
    { kind: 'default', direction: 'pay' },
    expected.map(([participant, millions]) => ({ participant, amount: m(millions) })),
  ] as const;

const callForCharges = (expected?: object[]) =>
  order('call-charge-collateral', { participant: 'ICARUS', expected, deadline: '2025-04-03T16:00:00+09:00' });

describe('a commodity loss beyond the reserve of ¥2,370m (COM-25 to 27)', () => {
  const commodities = (deposits = FOUR) => funded('commodity', ['energy', 'sugar'], deposits);
  const twoFail = [commodities(), fails(), fails('HUBRIS')];
  const inTwoServices = [twoFail, cost('energy', 1860), cost('sugar', 620), share()];
  const bravoGains = [
    list({ ...future, instrument: 'OIL', underlying: 'CRUDE', kind: 'energy-cash-future' }),
    [loses('ALPHA-H', 'BRAVO-C', 70, 'OIL'), loses('ALPHA-C', 'BRAVO-H', 30, 'OIL'), closeDay],
  ];

  it('is instructed to a survivor for the part of its share that its fund lacks', () =>
    given(commodities({ ...FOUR, BRAVO: 25 }), fails(), fails('HUBRIS'), cost('energy', 2370 + 120))
      .when(share())
      .thenList(...toPay(['BRAVO', 35]))
      .thenList('events', { type: 'CollateralWithdrawn' }, [
        { data: { account: 'ALPHA-H', amount: m(60), collateralValue: m(40) } },
        { data: { account: 'BRAVO-H', amount: m(25), collateralValue: '0' } },
      ]));

  it('takes from collateral for the special charge that charge alone', () =>
    given(twoFail, deposit('ALPHA-H', m(500), 'special-charge'), cost('energy', 2370 + 200 + 40))
      .when(share())
      .thenList('collateral', { account: 'ALPHA-H' }, [{ purpose: 'special-charge', value: m(480) }])
      .thenList(...toPay(['BRAVO', 20])));

  it("falls on the gains of all a survivor's accounts, and its call for collateral counts both charges", () =>
    given(twoFail, bravoGains, cost('energy', 3000))
      .when(callForCharges())
      .thenList('margin-calls', { purpose: 'special-charge' }, [
        { account: 'ALPHA-H', amount: m(100) },
        { account: 'BRAVO-H', amount: m(200) }, // 100, and gains of 70 + 30
      ]));

  it('in two services draws the reserve once for both', () =>
    given(inTwoServices).thenList('reserve-movements', {}, [{ amount: m(2370), balance: '0' }]));

  it('in two services counts as a whole against the cap for the next default', () =>
    given(inTwoServices, cost('energy', 100, 'HUBRIS'))
      .when(share('HUBRIS'))
      .thenCheck(
        charges(
          { 'fund ALPHA': 45, 'fund BRAVO': 45, 'specialCharge ALPHA': 5, 'specialCharge BRAVO': 5 }, // 55 each has gone.
          { defaulter: 'HUBRIS' },
        ),
      ));

  it('is repaid only in the service in which something is recovered', () =>
    given(inTwoServices)
      .when(recover(20, { service: 'sugar' }))
      .thenCheck(charges({ 'fund ALPHA': 10, 'fund BRAVO': 10 }, { service: 'sugar' }, { field: 'repaid' }))
      .thenCheck(charges({}, { service: 'energy' }, { field: 'repaid' })));

  it('has behind it the whole fund of a survivor that clears only that service', () =>
    given(
      admit('ALPHA', { qualifications: ['energy'] }),
      funded('commodity', ['energy', 'sugar'], { BRAVO: 100, ICARUS: 0 }),
    )
      .when(fails(), cost('energy', 1185 + 150), cost('sugar', 1185 + 150), share())
      .thenCheck(
        charges({ 'reserve CCP': 1185, 'fund ALPHA': 100, 'fund BRAVO': 50 }, { service: 'energy' }),
      ));

  it('finds the caps whole again in a new period', () =>
    given(commodities({ ...FOUR, HUBRIS: 100 }), fails(), cost('energy', 2370 + 150), share())
      // HUBRIS still has 50 of its own fund.
      .when(
        skipTo('2025-05-02'),
        skipTo('2025-05-08'),
        fails('HUBRIS'),
        cost('energy', 50 + 2370 + 200, 'HUBRIS'),
        share('HUBRIS'),
      )
      .thenCheck(
        charges({ 'reserve CCP': 2370, 'fund ALPHA': 100, 'fund BRAVO': 100 }, { defaulter: 'HUBRIS' }),
      ));

  describe('and the cost of using the funds of ¥300m (COM-20)', () => {
    const used = (from: string) =>
      order('pay-funding-cost', {
        participant: 'ICARUS',
        service: 'energy',
        amount: m(300),
        from,
        rate: '0.5',
        ...judgement,
      });

    it('is truncated to the yen', () =>
      given(twoFail, skipTo('2025-04-07'))
        .when(used('2025-04-02'), determine())
        .thenList('defaults', { participant: 'ICARUS' }, [{ losses: { energy: '20547' } }])); // × 0.5% × 5/365 = 20,547.9

    it('needs at least a day', () => given(twoFail).when(used('2025-04-02')).thenMalformed('from'));
  });
});

describe('a recovery that reaches a reserve (JGB-37)', () => {
  const movements = (...expected: [cause: string, balance: number, refill: number][]) =>
    [
      'events',
      { type: 'ReserveMoved' },
      expected.map(([cause, balance, refill]) => ({
        data: { cause, balance: m(balance), refill: m(refill) },
      })),
    ] as const;

  it('goes to capital if the reserve is full, and allows as much to be refilled again', () =>
    given(funded('jgb-otc', ['jgb-otc'], FOUR), fails(), fails('HUBRIS'), cost('jgb-otc', 1000), share())
      .when(recover(400), cost('jgb-otc', 1750, 'HUBRIS'), share('HUBRIS'))
      .thenList(
        ...movements(
          ['drawn', 750, 0],
          ['refilled', 1750, 1000],
          ['repaid', 1750, -400],
          ['drawn', 0, 0],
          ['refilled', 1150, 1150],
        ),
      )
      .thenList('balances', { book: 'capital' }, [{ amount: m(-1750) }]));

  it('goes back into a reserve that has not been refilled, and allows no more', () =>
    given(funded('commodity', ['energy'], FOUR), fails(), cost('energy', 1000), share())
      .when(recover(400))
      .thenList(...movements(['drawn', 1370, 0], ['repaid', 1770, 0]))
      .thenList('balances', { book: 'capital' }, []));
});

describe('a loss in index futures, with a reserve of ¥100m (SEC-76 to 79)', () => {
  const market = [
    ['ALPHA', 'BRAVO', 'ICARUS'].map((firm) => admit(firm)),
    list(future),
    amend('securities-reserve', m(100), TODAY),
  ];
  /** Each survivor's special charge is ¥150m. */
  const unpaid = [market, loses('ICARUS-H', 'ALPHA-H', 400), closeDay, fails()];
  const further = (millions: number) => [{ account: 'ICARUS-H', service: 'index', loss: m(millions) }];

  it('is forecast net of what is withheld, counted once', () =>
    given(
      market,
      loses('ICARUS-H', 'ALPHA-H', 500),
      closeDay,
      loses('BRAVO-H', 'ICARUS-H', 120),
      closeDay,
      fails(),
    )
      .when(callForCharges())
      .thenList('margin-calls', { purpose: 'special-charge' }, [{ amount: m(140) }, { amount: m(140) }])); // (500 − 120 − 100) ÷ 2

  it('calls collateral only for the charge that is still to come', () =>
    given(unpaid, determine('ICARUS', { provisional: true }), allocate())
      .when(callForCharges(further(100)))
      .thenList('margin-calls', { purpose: 'special-charge' }, [{ amount: m(50) }, { amount: m(50) }]));

  it("keeps the collateral that was not charged while another default's loss is awaited (JGB-32)", () =>
    given(admit('HUBRIS'), unpaid, fails('HUBRIS'), callForCharges(further(100)))
      // Of ¥210m, ¥150m is charged and ¥50m is still required.
      .when(
        deposit('ALPHA-H', m(210), 'special-charge'),
        share(),
        withdraw('ALPHA-H', m(10), 'special-charge'),
      )
      .thenCheck(async (books) =>
        expect((await books.send(withdraw('ALPHA-H', '1', 'special-charge'))).rejection?.code).toBe(
          'withdrawal-leaves-shortfall',
        ),
      ));

  it('takes a recovery that is within the debt once its costs are paid', () =>
    given(unpaid, share())
      .when(recover(410, { costs: m(10) }))
      .thenList('defaults', {}, [{ recovered: { index: m(400) } }]));

  it('counts a withheld receipt that is less than the debt for just its amount', () =>
    given(unpaid, share(), fails('BRAVO'), share('BRAVO'), recover(60))
      .when(order('apply-withheld', { participant: 'BRAVO', instruction: 'DF-ICARUS.2:BRAVO' }))
      .thenList('defaults', { participant: 'BRAVO' }, [{ recovered: { index: m(30) } }]));

  it("lets the whole of a defaulter's holding be sold", () =>
    given(market, priced('S1', 'share', '1000'), pledge('S1', 100, 'margin', 'ICARUS-H'), fails())
      .when(
        order('sell-collateral', {
          account: 'ICARUS-H',
          purpose: 'margin',
          asset: 'S1',
          quantity: 100,
          proceeds: '90000',
          reference: 'Note 1',
        }),
      )
      .thenList('margin-balances', { account: 'ICARUS-H' }, [{ collateral: '90000' }])
      .thenList('events', { type: 'CollateralWithdrawn' }, [{ data: { collateralValue: '0' } }]));
});

it('counts a fraction of a yen against the defaulter', () =>
  given(swapMarket, swapCurve({ '1Y': '0' }, { currency: 'USD' }), historyOf('USDJPY', [150]))
    .when(
      clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { currency: 'USD', notional: '1000000', fixedRate: '4' }),
      closeDay,
    )
    .thenCheck((books) => books.run(fails('ALPHA'), determine('ALPHA', { provisional: true })))
    .thenList('defaults', {}, [{ losses: { swaps: '6133334' } }])); // $40,888.89 at ¥150 is ¥6,133,333.5.
