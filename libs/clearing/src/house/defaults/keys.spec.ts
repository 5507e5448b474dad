import { openAuction } from '@test/auctions';
import { allocate, charges, cost, determine, fails, loses, m, share } from '@test/defaults';
import { given } from '@test/given';
import { closeAt, closeDay, deposit, order, trade } from '@test/orders';
import { closeOut, estimate, firm, funded, futures, losses, noReserves, setting } from '@test/waterfalls';

describe('the keys of a commodity loss', () => {
  const market = funded('commodity', ['energy', 'sugar'], 'ALPHA', 'BRAVO', 'CEDAR', 'HUBRIS', 'ICARUS');
  const oil = (id: string, buyer: string, seller: string, lots: number, price = '60000') =>
    trade(id, 'OIL', buyer, seller, lots, price);
  const gains = (expected: Record<string, number>, defaulter = 'ICARUS') =>
    charges(
      Object.fromEntries(Object.entries(expected).map(([id, millions]) => [`gainsCharge ${id}`, millions])),
      { defaulter, tier: 'gainsCharge' },
    );

  it('shares a second default by the requirements, and what one cannot bear among the others (COM-26(1)b)', async () => {
    /** CEDAR wins the first auction, so ALPHA and BRAVO bear 75 each. */
    const second = (millions: number, expected: Record<string, number>) =>
      given(market, oil('1', 'ICARUS-H', 'ALPHA-H', 50), closeAt({ OIL: '60000' }), fails(), fails('HUBRIS'))
        .thenCheck(async (books) => {
          const { bid, award } = await openAuction(books, 'open-position-auction', {
            defaulter: 'ICARUS',
            service: 'energy',
          });
          await books.run(
            bid('CEDAR', { 55000: 50 }),
            award(),
            share(),
            cost('energy', 100 + millions, 'HUBRIS'),
            share('HUBRIS'),
          );
        })
        .thenCheck(charges(expected, { defaulter: 'HUBRIS' }));
    await second(60, { 'fund ALPHA': 20, 'fund BRAVO': 20, 'fund CEDAR': 20 });
    await second(120, { 'fund ALPHA': 25, 'fund BRAVO': 25, 'fund CEDAR': 70 });
  });

  /** ICARUS loses 1,000, of which the funds and charges bear 900. ALPHA gains 600 and BRAVO 400. */
  const crash = [
    [
      market,
      oil('1', 'ICARUS-H', 'ALPHA-H', 60),
      oil('2', 'ICARUS-H', 'BRAVO-H', 40),
      closeAt({ OIL: '60000' }),
    ],
    [fails(), closeOut('ICARUS', 'CEDAR-C', { OIL: '50000' }), determine()],
  ];

  it('counts the gains of the last day (COM-27(2))', () =>
    given(crash, closeAt({ OIL: '50000' }), closeAt({ OIL: '51000' }))
      .when(allocate())
      .thenCheck(gains({ ALPHA: 60, BRAVO: 40 })));

  it('charges them at the close, if the loss was allocated before it', () =>
    given(crash, allocate())
      .when(closeAt({ OIL: '50000' }))
      .thenCheck(gains({ ALPHA: 60, BRAVO: 40 }))
      .thenList('settlement-instructions', { kind: 'default', valueDate: '2025-04-07' }, [
        { amount: m(60) },
        { amount: m(40) },
      ])
      .thenCheck(async (books) => expect((await books.list('defaults'))[0].uncovered).toEqual({})));

  it("takes a later default's gains over its own period", () =>
    given(crash, closeAt({ OIL: '50000' }), allocate(), fails('HUBRIS'), cost('energy', 50, 'HUBRIS'))
      .when(closeAt({ OIL: '49000' }), share('HUBRIS'))
      // HUBRIS owes 100 of special charge too, which its fund no longer meets. Only 60 and 40 have been gained since.
      .thenCheck(gains({ ALPHA: 60, BRAVO: 40 }, 'HUBRIS')));

  it('takes the same gains only once', () =>
    given(market, fails(), fails('HUBRIS'), loses('BRAVO-H', 'ALPHA-H', 70, 'OIL'), closeDay)
      .when(cost('energy', 750), share(), cost('energy', 150, 'HUBRIS'), share('HUBRIS'))
      .thenCheck(gains({ ALPHA: 50 }))
      .thenCheck(gains({ ALPHA: 20 }, 'HUBRIS')));

  it.each(['ICARUS-H', 'ICARUS-C'])(
    'divides the margin of %s by the positions of the day before (COM-23)',
    (account) =>
      given(
        [
          noReserves,
          ['ALPHA', 'ICARUS'].map((id) => firm(id, ['energy', 'sugar'])),
          futures,
          deposit(account, m(100)),
        ],
        [
          oil('1', account, 'ALPHA-H', 30),
          trade('2', 'SUGAR', account, 'ALPHA-H', 10, '60000'),
          closeAt({ OIL: '60000', SUGAR: '60000' }),
        ],
        [trade('3', 'SUGAR', account, 'ALPHA-H', 50, '60000'), fails()],
      )
        .when(closeOut('ICARUS', 'ALPHA-H', { OIL: '56000', SUGAR: '58000' }), determine())
        // Each loses 120, and the margin goes 3 to 1.
        .thenCheck(losses({ energy: 45, sugar: 95 })),
  );
});

describe('default periods', () => {
  const market = [funded('jgb-otc', ['jgb-otc'], 'ALPHA', 'HUBRIS', 'ICARUS'), firm('ZINC', ['cash'])];

  it('runs one for each business, with its own day before', () =>
    given(market, fails('ZINC'), firm('BRAVO', ['jgb-otc'], 100), closeDay, fails(), cost('jgb-otc', 190))
      .when(share())
      .thenCheck(charges({ 'fund ALPHA': 30, 'fund BRAVO': 30, 'fund HUBRIS': 30 }))
      .thenList('default-periods', {}, [
        { from: '2025-04-02', until: '2025-05-02', waterfalls: ['securities'] },
        { from: '2025-04-03', until: '2025-05-07', waterfalls: ['jgb-otc'] },
      ]));

  it("does not extend one business's period for another's default", () =>
    given(market, fails(), order('advance-clock', { to: '2025-04-21T08:00:00+09:00' }), fails('ZINC'))
      .when(order('advance-clock', { to: '2025-05-07T08:00:00+09:00' }))
      .thenList('default-periods', {}, [
        { waterfalls: ['jgb-otc'], until: '2025-05-02', status: 'ended' },
        { waterfalls: ['securities'], from: '2025-04-21', status: 'open' },
      ]));

  it('refills a reserve at a provisional draw too (JGB-3(2))', () =>
    given(
      market,
      setting('jgb-otc-reserve', m(500), '2025-04-02'),
      fails(),
      estimate('jgb-otc', 600),
      fails('HUBRIS'),
    )
      .when(cost('jgb-otc', 600, 'HUBRIS'), share('HUBRIS'))
      .thenCheck(charges({ 'reserve CCP': 500 }, { defaulter: 'HUBRIS' })));
});
