import { Books } from '@test/books';
import { pledge, priced, takeBack } from '@test/collateral';
import {
  allocate,
  charges,
  cost,
  determine,
  fails,
  loses,
  m,
  recover,
  resolve,
  setOff,
  share,
} from '@test/defaults';
import { given } from '@test/given';
import {
  admit,
  amend,
  closeDay,
  deposit,
  future,
  judgement,
  list,
  order,
  trade,
  withdraw,
} from '@test/orders';
import { clearSwaps, historyOf, PLENTY, swapCurve, swapMarket } from '@test/swaps';
import { instructionFor } from '../../../../../apps/api/src/commands/instructions';

const TODAY = '2025-04-01';
const crude = { ...future, instrument: 'OIL', underlying: 'CRUDE', kind: 'energy-cash-future' };

/** The securities reserve is ¥100m. No fund has been sized, so survivors share alike. */
const market = [
  ['ALPHA', 'BRAVO', 'ICARUS'].map((firm) => admit(firm, { qualifications: ['index', 'energy'] })),
  [list(future), list(crude), amend('securities-reserve', m(100), TODAY)],
];

/** ICARUS is to pay ¥500m, and has ¥80m of margin and ¥20m in the fund. */
const unpaid = [
  [market, deposit('ICARUS-H', m(80)), deposit('ICARUS-H', m(20), 'clearing-fund')],
  [loses('ICARUS-H', 'ALPHA-H', 500), closeDay, fails()],
];

const payments = (expected: [id: string, direction: string, millions: number][]) =>
  [
    'settlement-instructions',
    { kind: 'default' },
    expected.map(([id, direction, yen]) => ({ id, direction, amount: m(yen), status: 'pending' })),
  ] as const;

describe('declaring a default on a live ledger', () => {
  it('takes a second token, and stops nothing until then', async () => {
    const books = await Books.open({ live: true });
    const asSecond = async (command: string, body: object) => {
      const caller = { id: 'second', role: 'operator' } as const;
      return (await books.sequencer.submit({ caller, instructions: [instructionFor(caller, command, body)] }))
        .outcomes[0]?.rejection;
    };
    const approval = order('approve-default', { participant: 'ICARUS' });
    const codeOf = async (sent: typeof approval) => (await books.send(sent)).rejection?.code;

    await books.run(market, fails(), trade('T1', 'FUT', 'ICARUS-H', 'ALPHA-H', 1, '35000'));
    expect(await books.list('events', { type: 'DefaultProposed', by: 'ICARUS' })).toEqual([]);
    expect(await codeOf(fails())).toBe('default-already-proposed');
    expect(await codeOf(approval)).toBe('second-operator-required');
    await books.run(order('withdraw-default', { participant: 'ICARUS', ...judgement }));
    expect(await asSecond(approval.command, approval.body)).toMatchObject({ code: 'no-default-proposed' });

    await books.run(fails());
    await books.restart();
    expect(await asSecond(approval.command, approval.body)).toBeUndefined();
    expect(await codeOf(trade('T2', 'FUT', 'ICARUS-H', 'ALPHA-H', 1, '35000'))).toBe(
      'participant-in-default',
    );
    expect(await books.list('defaults')).toMatchObject([
      { status: 'open', proposedBy: 'operator', approvedBy: 'second' },
    ]);
    await books.close();
  });
});

describe("the defaulter's own resources (SEC-76, 78)", () => {
  it('sets what was withheld against what is unpaid, and ends both instructions', () =>
    given(
      market,
      loses('ICARUS-H', 'ALPHA-H', 500),
      closeDay,
      loses('BRAVO-H', 'ICARUS-H', 120),
      closeDay,
      fails(),
    )
      .when(setOff())
      .thenList('settlement-instructions', { participant: 'ICARUS' }, [
        { status: 'set-off' },
        { status: 'set-off' },
      ])
      .thenList('balances', { owner: 'ICARUS-H' }, [{ book: 'default:index', amount: m(-380) }])
      .thenList('alerts', { participant: 'ICARUS', status: 'open' }, []));

  it("keeps a customer's gain and collateral from the house's loss, and gives them back", () =>
    // The one instruction is for 500 − 200. The house's 500 is met by its 80 alone.
    given(
      market,
      deposit('ICARUS-H', m(80)),
      deposit('ICARUS-C', m(300)),
      loses('ICARUS-H', 'ALPHA-H', 500),
      loses('BRAVO-H', 'ICARUS-C', 200),
      closeDay,
      fails(),
    )
      .when(share(), resolve(), withdraw('ICARUS-C', m(300)))
      .thenList('defaults', {}, [
        { status: 'resolved', ownResources: { index: m(80) }, losses: { index: m(420) } },
      ])
      .thenList(
        ...payments([
          ['DF-ICARUS.1:ALPHA', 'pay', 160],
          ['DF-ICARUS.1:BRAVO', 'pay', 160],
          ['DF-ICARUS.2:ICARUS-C', 'receive', 200],
        ]),
      ));

  it("meets a customer's loss from its own collateral, and only its shortfall from the house's", () =>
    given(
      [market, order('open-account', { participant: 'ICARUS', account: 'ICARUS-2', kind: 'customer' })],
      [deposit('ICARUS-H', m(80)), deposit('ICARUS-C', m(30)), deposit('ICARUS-2', m(90))],
      [loses('ICARUS-C', 'ALPHA-H', 100), loses('ICARUS-2', 'ALPHA-H', 40), closeDay, fails()],
    )
      .when(share(), resolve())
      .thenList('collateral', { account: 'ICARUS-2' }, [{ value: m(50) }])
      .thenList(...payments([['DF-ICARUS.2:ICARUS-H', 'receive', 10]]))
      .thenCheck(charges({})));

  it("tells one payment's services apart, and sets a surplus in one against the other (SEC-83-4)", () =>
    given(
      market,
      loses('ICARUS-H', 'ALPHA-H', 500, 'OIL'),
      loses('BRAVO-H', 'ICARUS-H', 120),
      closeDay,
      fails(),
    )
      .when(share())
      .thenList('default-charges', {}, [{ service: 'energy', tier: 'reserve', amount: m(380) }]));

  it('turns an unmade dollar payment into yen at the latest rate', () =>
    given(
      [
        swapMarket,
        deposit('ALPHA-C', PLENTY),
        swapCurve({ '1Y': '0' }, { currency: 'USD' }),
        historyOf('USDJPY', [150]),
      ],
      [
        clearSwaps('A1', 'ALPHA-C', 'BRAVO-H', { currency: 'USD', notional: '1000000', fixedRate: '4' }),
        closeDay,
        fails('ALPHA'),
      ],
    )
      .when(setOff('ALPHA'))
      // 4% of $1m for 368 days of 360 is $40,888.89.
      .thenList('balances', { book: 'default:swaps' }, [{ owner: 'ALPHA-C', amount: '-6133333.5' }]));

  it('counts the house account of a firm that has merged into the defaulter as its own', () =>
    given(
      [
        market,
        deposit('BRAVO-H', m(70)),
        order('apply-to-leave', { participant: 'BRAVO', successor: 'ICARUS' }),
      ],
      [
        order('approve-leaving', { participant: 'BRAVO', date: '2025-04-02', ...judgement }),
        closeDay,
        fails(),
        cost('index', 100),
      ],
    )
      .when(share())
      .thenList('collateral', { account: 'BRAVO-H' }, [])
      .thenCheck(charges({ 'reserve CCP': 30 })));

  const withShares = [
    market,
    priced('S1', 'share', '1000'),
    pledge('S1', 100_000, 'margin', 'ICARUS-H'),
    fails(),
  ];
  const sell = (quantity: number, proceeds: string) =>
    order('sell-collateral', {
      account: 'ICARUS-H',
      purpose: 'margin',
      asset: 'S1',
      quantity,
      proceeds,
      reference: 'Note 1',
    });

  it('counts a security at what it was sold for, and returns what need not be sold', () =>
    given(withShares, cost('index', 50), sell(60_000, m(54)))
      .when(share(), resolve(), takeBack('S1', 40_000, 'margin', 'ICARUS-H'))
      .thenList(...payments([['DF-ICARUS.3:ICARUS-H', 'receive', 4]])));

  it.each([
    ['collateral-unsold', [withShares, cost('index', 50), determine()]],
    ['sale-exceeds-deposit', [withShares, sell(100_001, '1')]],
    [
      'close-out-unfinished',
      [market, trade('T1', 'FUT', 'ICARUS-C', 'ALPHA-H', 1, '35000'), fails(), determine()],
    ],
    ['not-in-default', [market, determine()]],
    ['not-qualified', [unpaid, cost('swaps', 1)]],
    ['loss-not-determined', [unpaid, allocate()]],
    ['loss-already-final', [unpaid, determine(), cost('index', 1)]],
    ['loss-not-allocated', [unpaid, determine('ICARUS', { provisional: true }), allocate(), recover(1)]],
    ['more-than-is-owed', [unpaid, share(), recover(401)]],
    [
      'participant-in-default',
      [market, deposit('ICARUS-C', '1'), fails(), share(), withdraw('ICARUS-C', '1')],
    ],
  ])('refuses %s', (code, orders) => given().when(orders).thenRefused(code));
});

describe('the securities waterfall (SEC-78, 79)', () => {
  const outside = (tier: string, millions: number) =>
    order('record-outside-cover', {
      participant: 'ICARUS',
      service: 'index',
      tier,
      amount: m(millions),
      ...judgement,
    });
  const expected = (millions: number) => ({
    expected: [{ account: 'ICARUS-H', service: 'index', loss: m(millions) }],
  });

  it('takes each tier in turn, and shows a survivor only its own share', () =>
    given(unpaid, outside('exchangeDeposit', 3), outside('compensation', 47), determine())
      .when(allocate())
      .thenCheck(
        charges({
          'exchangeDeposit CCP': 3,
          'compensation CCP': 47,
          'reserve CCP': 100,
          'specialCharge ALPHA': 125,
          'specialCharge BRAVO': 125,
        }),
      )
      .thenCheck(charges({ 'specialCharge BRAVO': 125 }, { by: 'BRAVO' }))
      .thenCheck(async (books) => {
        const seen = await books.list('events', { subject: 'default:ICARUS', by: 'BRAVO' });
        expect(seen.map(({ type, data }) => [type, data.participant])).toEqual([['LossCharged', 'BRAVO']]);
      }));

  it('trues up a provisional charge, which was paid first out of its collateral', () =>
    given(
      [
        unpaid,
        order('call-charge-collateral', {
          participant: 'ICARUS',
          ...expected(100),
          deadline: '2025-04-02T16:00:00+09:00',
        }),
      ],
      [
        deposit('ALPHA-H', m(200), 'special-charge'),
        determine('ICARUS', { provisional: true, ...expected(100) }),
        allocate(),
      ],
    )
      .when(cost('index', 40), share())
      .thenList('margin-calls', { purpose: 'special-charge' }, [
        { amount: m(200), status: 'met' },
        { amount: m(200), status: 'superseded' },
      ])
      .thenCheck(charges({ 'reserve CCP': 100, 'specialCharge ALPHA': 170, 'specialCharge BRAVO': 170 }))
      .thenList(
        ...payments([
          ['DF-ICARUS.1:BRAVO', 'pay', 200],
          ['DF-ICARUS.3:ALPHA', 'receive', 30],
          ['DF-ICARUS.3:BRAVO', 'receive', 30],
        ]),
      ));

  it("takes an unpaid charge into the survivor's own default (SEC-79(4))", () =>
    given(unpaid, share(), fails('BRAVO'))
      .when(share('BRAVO'))
      .thenCheck(charges({ 'reserve CCP': 100, 'specialCharge ALPHA': 50 }, { defaulter: 'BRAVO' })));

  it('sets what a failed survivor gets back against its own debt, and releases the rest', () =>
    // BRAVO left its charge of 150 unpaid, which cost the reserve 100 and ALPHA 50. 140 of it has been recovered.
    given(unpaid, share(), fails('BRAVO'), share('BRAVO'), recover(140, {}, 'BRAVO'), recover(60))
      .when(order('apply-withheld', { participant: 'BRAVO', instruction: 'DF-ICARUS.2:BRAVO' }))
      .thenList('settlement-instructions', { participant: 'BRAVO', direction: 'receive' }, [
        { amount: m(20), status: 'pending' },
      ])
      .thenList('defaults', { participant: 'BRAVO' }, [{ recovered: { index: m(150) } }]));

  it('repays the survivors before the reserve, net of costs, and owes nothing in the end', () =>
    given(unpaid, share(), resolve(), recover(110, { costs: m(10) }))
      .when(recover(300))
      .thenList('settlement-instructions', { kind: 'default', participant: 'ALPHA', direction: 'receive' }, [
        { amount: m(50) },
        { amount: m(100) },
      ])
      .thenList('reserve-movements', {}, [
        { cause: 'drawn', balance: '0' },
        { cause: 'refilled', balance: m(100) },
        { cause: 'repaid', amount: m(100), balance: m(100) },
      ])
      .thenList('balances', { book: 'loss-covered' }, [])
      .thenList('balances', { book: 'default:index' }, []));
});
