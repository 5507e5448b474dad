import type { Books } from '@test/books';
import { allocate, determine, fails, m, share } from '@test/defaults';
import { given } from '@test/given';
import { BILLION, closeJgbsAt, jgb, jgbPrices, outright } from '@test/jgb-otc';
import { clockTo, deposit, judgement, order } from '@test/orders';
import { confirm, firm, noReserves } from '@test/waterfalls';

const LATER = { settlementDate: '2025-04-09' };
const market = [
  [noReserves, ['ALPHA', 'BRAVO', 'ICARUS'].map((id) => firm(id, ['jgb-otc'], 100))],
  [
    jgb('TEN'),
    jgb('ZERO'),
    jgb('STRIP', { class: 'jgb-strip' }),
    jgbPrices({ TEN: '100', ZERO: '100', STRIP: '80' }),
  ],
];
const trust = order('designate-trust-account', { account: 'BRAVO-C' });
const face = (billions: number, terms: object = LATER) => ({ face: billions * BILLION, ...terms });

/** ALPHA is paid so many millions to take all that the defaulter has. */
const agreed = (millions: number, participant = 'ICARUS') => [
  order('open-jgb-consultation', { participant, ...judgement }),
  order('record-jgb-agreement', {
    participant,
    ...judgement,
    takeovers: [{ account: `${participant}-H`, to: 'ALPHA-H', amount: m(millions) }],
  }),
];

const borne =
  (expected: Record<string, number>, query: object = {}) =>
  async (books: Books) => {
    const rows = await books.list('default-charges', { defaulter: 'ICARUS', ...query });
    expect(
      Object.fromEntries(rows.map(({ tier, payer, amount }) => [`${tier} ${payer}`, amount / 1e6])),
    ).toEqual(expected);
  };

describe('trust accounts (JGB-20, 21, 38)', () => {
  it('shelters no fund behind one that has never been used', () =>
    given(market, trust, outright('1', 'ICARUS-H', 'ALPHA-H', face(10)), closeJgbsAt(), fails())
      .when(agreed(-9740), share())
      .thenCheck(borne({ 'fund ALPHA-H': 80, 'fund BRAVO-H': 80 })));

  it('counts a trade that has failed, and not one of the same day that was delivered', () =>
    given(
      [
        market,
        trust,
        outright('1', 'BRAVO-C', 'ICARUS-H', face(3, {})),
        outright('2', 'ALPHA-H', 'ICARUS-H', face(9)),
      ],
      [outright('3', 'ALPHA-H', 'ICARUS-H', face(5, { instrument: 'TEN' })), closeJgbsAt()],
      ['ICARUS-H', 'ALPHA-H'].map((account) => confirm(`OTC-20250402-${account}:TEN`)),
      [
        order('declare-fail', { instruction: 'OTC-20250402-ICARUS-H:ZERO', settlementDate: '2025-04-04' }),
        closeJgbsAt(),
        fails(),
      ],
    )
      .when(agreed(12_180), share())
      // The trust account's ¥3bn is a quarter of the ¥12bn unsettled.
      .thenCheck(borne({ 'fund ALPHA-H': 60, 'fund BRAVO-C': 20 })));
});

describe("a coupon that falls while a defaulter's sale waits", () => {
  const closeB = closeJgbsAt({ B: '100' });

  it.each([
    ['taken back', '2035-04-03', [fails()]],
    ['carried', '2035-04-04', [fails(), closeB]],
  ])('is its to pay when the delivery is %s across it', (_, maturity, orders) =>
    given(
      [market, jgb('B', { coupon: '3.65', maturity }), jgbPrices({ B: '100' })],
      [outright('1', 'BRAVO-H', 'ICARUS-H', { instrument: 'B' }), closeB, orders],
    )
      .when(agreed(1000), closeB, determine())
      // The coupon is 18.25m, and the sale was priced with 181 or 180 days' interest at 0.1m.
      .thenList('entitlements', {}, [{ participant: 'BRAVO', amount: m(18.25) }])
      .thenList('balances', { book: 'entitlements' }, [])
      .thenCheck(async (books) => {
        const [{ ownResources }] = await books.list('defaults');
        expect(ownResources).toEqual({ 'jgb-otc': m(maturity.endsWith('3') ? 0.15 : 0.25) });
      }),
  );
});

describe('the charge on gains (JGB-28, 29)', () => {
  const exposed = [market, outright('1', 'ICARUS-H', 'ALPHA-H', face(10)), closeJgbsAt(), fails()];
  const GAINS = { tier: 'gainsCharge' };
  const funding = (more: object = {}) =>
    order('record-funded-jgb-delivery', {
      participant: 'ICARUS',
      account: 'BRAVO-H',
      instrument: 'ZERO',
      face: 5 * BILLION,
      ...judgement,
      ...more,
    });

  it('counts what a seller was spared when it was paid with borrowed money', () =>
    // A fall of 6 gains ALPHA 600 and spares BRAVO 300. Nothing after the day of the close-out counts for BRAVO.
    given(
      exposed,
      funding(),
      agreed(-9410),
      determine(),
      closeJgbsAt({ ZERO: '94' }),
      closeJgbsAt({ ZERO: '90' }),
    )
      .when(allocate())
      .thenCheck(async (books) => {
        // ALPHA's gain on its sale is offset by the bonds that it took over at 94.1.
        expect(await books.list('default-charges', GAINS)).toMatchObject([
          { payer: 'ALPHA-H', amount: String(Math.round((90e6 * 590) / 890)) },
          { payer: 'BRAVO-H', amount: String(Math.round((90e6 * 300) / 890)) },
        ]);
      }));

  it.each([
    ['not-a-survivor', { account: 'ICARUS-H' }],
    ['unknown-instrument', { instrument: 'NONE' }],
    ['not-in-default', { participant: 'ALPHA' }],
  ])('refuses to record that for %s', (code, more) => given(exposed).when(funding(more)).thenRefused(code));

  it('takes from a firm that has failed since only what it had deposited for that tier', () =>
    // 590 - 100 - 200 - 200 reaches tier 4. BRAVO's collateral of 130 meets its 100 in tier 3 first.
    given(
      exposed,
      agreed(-9410),
      deposit('BRAVO-H', m(130), 'special-charge'),
      closeJgbsAt({ ZERO: '94' }),
      fails('BRAVO'),
    )
      .when(share())
      .thenCheck(borne({ 'gainsCharge ALPHA-H': 60, 'gainsCharge BRAVO-H': 30 }, GAINS)));
});

describe('auctions', () => {
  const stageOne = (defaulter: string, date: string, applicant?: string) => [
    order('open-stage-one-auction', { participant: defaulter }),
    applicant ? order('apply-to-bid', { auction: `JGB-${defaulter}-1`, participant: applicant }) : [],
    order('advance-clock', { to: `${date}T09:30:01+09:00` }),
    order('award-jgb-auction', { auction: `JGB-${defaulter}-1` }),
  ];
  const twoFail = [
    [
      market,
      firm('HUBRIS', ['jgb-otc'], 100),
      outright('1', 'ICARUS-H', 'ALPHA-H', face(10)),
      outright('2', 'HUBRIS-H', 'ALPHA-H', face(10)),
    ],
    [closeJgbsAt(), fails(), closeJgbsAt(), fails('HUBRIS')],
  ];
  const lose160 = [agreed(-9840), share()];

  it("carries a bid missed in a later defaulter's earlier auction (JGB-25(1)a)", () =>
    given(twoFail, stageOne('HUBRIS', '2025-04-03', 'BRAVO'), closeJgbsAt(), stageOne('ICARUS', '2025-04-04'))
      .when(lose160)
      .thenCheck(borne({ 'fund BRAVO-H': 60 })));

  it("does not carry one missed after the default's own auction", () =>
    given(twoFail, stageOne('ICARUS', '2025-04-03'), closeJgbsAt(), stageOne('HUBRIS', '2025-04-04', 'BRAVO'))
      .when(lose160)
      .thenCheck(borne({ 'fund ALPHA-H': 20, 'fund BRAVO-H': 20, 'fund HUBRIS-H': 20 })));

  it.each([
    [50, []],
    [30, [{ account: 'BRAVO-H', amount: m(10) }]],
  ])(
    'tests a stage-two award against initial margin and %im of default-period margin (JGB-14(4))',
    (millions, calls) =>
      // 360 - 100 - 200 leaves 60, all on BRAVO since the winner comes last. It has 20 of initial margin.
      given(
        [market, outright('1', 'ICARUS-H', 'ALPHA-H', face(10)), closeJgbsAt(), fails()],
        [
          deposit('BRAVO-H', m(20)),
          deposit('BRAVO-H', m(millions), 'default-period'),
          stageOne('ICARUS', '2025-04-02'),
        ],
        order('open-stage-two-auction', { participant: 'ICARUS' }),
        order('submit-bid', {
          auction: 'JGB-ICARUS-2',
          participant: 'ALPHA',
          lot: 'L1',
          steps: [{ price: '-96.4', units: 200_000 }],
        }),
      )
        .when(clockTo('11:30:01'), order('award-jgb-auction', { auction: 'JGB-ICARUS-2' }))
        .thenList('margin-calls', { purpose: 'special-charge' }, calls),
  );
});
