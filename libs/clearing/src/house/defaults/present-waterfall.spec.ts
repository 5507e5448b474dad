import { openAuction } from '@test/auctions';
import type { Books } from '@test/books';
import { charges, cost, fails, m, share } from '@test/defaults';
import { given } from '@test/given';
import { stress } from '@test/margin';
import { closeAt, closeDay, judgement, order, trade } from '@test/orders';
import { firm, funded, fundOf, futures, setting } from '@test/waterfalls';

const present = setting('securities-waterfall', 'present');
const ALL = ['cash', 'index', 'jgb-futures'];

/** The reserve is ¥50m. The index fund is ¥100m a firm, and those for JGB futures and for cash ¥20m. */
const market = [
  [present, setting('securities-reserve', m(50)), stress('CALM', '0'), futures],
  [fundOf('index', 100), fundOf('jgb-futures', 20), fundOf('cash', 20)],
  [
    firm('ICARUS', ALL),
    firm('HUBRIS', ['index']),
    firm('ALPHA', ALL, 140),
    firm('BRAVO', ['index'], 100),
    closeDay,
  ],
];
const twoFail = [market, fails(), fails('HUBRIS')];

describe('the present securities waterfall', () => {
  it('keeps a fund for each qualification, and one for cash products', () =>
    given(market).thenCheck(async (books) => {
      const [{ funds, requirement }] = await books.list('fund-requirements', { participant: 'ALPHA' });
      expect([funds, requirement]).toEqual([{ cash: m(20), index: m(100), 'jgb-futures': m(20) }, m(140)]);
    }));

  it("sizes each fund by its own qualification's stress loss and margin", () =>
    given(
      [
        present,
        ['ALPHA', 'BRAVO'].map((id) => firm(id, ['index', 'jgb-futures'])),
        futures,
        stress('CRASH', '-50'),
      ],
      order('register-stress-scenario', { ...stress('CRASH', '-50').body, fundsOnly: true }),
      trade('1', 'FUT', 'ALPHA-H', 'BRAVO-H', 100, '35000'),
    )
      .when(closeAt({ FUT: '35000' }))
      .thenCheck(async (books) => {
        const [{ requirement: margin }] = await books.list('margin-balances', { account: 'ALPHA-H' });
        const [{ funds }] = await books.list('fund-requirements', { participant: 'ALPHA' });
        // ALPHA would lose 1,750m. The two have the same margin, so each keeps half of what that leaves.
        expect(Number(funds.index)).toBeCloseTo((1750e6 - margin) / 2, -1);
        expect(funds['jgb-futures']).toBe(m(10));
      }));

  it("draws the survivors' funds after the reserve, and calls them back up", () =>
    given(twoFail, cost('index', 170))
      .when(share())
      .thenCheck(charges({ 'reserve CCP': 50, 'fund ALPHA': 60, 'fund BRAVO': 60 }))
      .thenList('margin-calls', { participant: 'BRAVO', status: 'open' }, [
        { purpose: 'clearing-fund', amount: m(60) },
      ]));

  it('caps the charge at three times the fund, over the whole period', () =>
    given(twoFail, cost('index', 650), share(), cost('index', 400, 'HUBRIS'))
      .when(share('HUBRIS'))
      .thenCheck(
        charges(
          { 'reserve CCP': 50, 'specialCharge ALPHA': 100, 'specialCharge BRAVO': 100 },
          { defaulter: 'HUBRIS' },
        ),
      )
      .thenList('defaults', { participant: 'HUBRIS' }, [
        { edition: 'present', uncovered: { index: m(150) } },
      ]));

  it("takes no other qualification's fund, and does not cap a charge for cash products", () =>
    given(twoFail, cost('cash', 400), cost('jgb-futures', 100))
      .when(share())
      .thenCheck(
        charges({ 'reserve CCP': 40, 'fund ALPHA': 20, 'specialCharge ALPHA': 340 }, { service: 'cash' }),
      )
      .thenCheck(
        charges(
          { 'reserve CCP': 10, 'fund ALPHA': 20, 'specialCharge ALPHA': 60 },
          { service: 'jgb-futures' },
        ),
      ));

  it('uses the one listed fund until a close has sized the others', () =>
    given(
      funded('listed', ['index'], 'ALPHA', 'ICARUS'),
      setting('securities-waterfall', 'present', '2025-04-02'),
    )
      .when(fails(), cost('index', 250), share())
      .thenCheck(charges({ 'fund ALPHA': 100, 'specialCharge ALPHA': 50 })));

  it('leaves a default under the edition of its own day', () =>
    given(
      funded('listed', ['index'], 'ALPHA', 'ICARUS'),
      fails(),
      setting('securities-waterfall', 'present', '2025-04-02'),
    )
      .when(cost('index', 250), share())
      .thenCheck(charges({ 'specialCharge ALPHA': 150 })));

  const unsold = async (books: Books) => {
    const { award } = await openAuction(books, 'open-position-auction', {
      defaulter: 'ICARUS',
      service: 'index',
    });
    await books.run(award());
    return books.attempt(order('propose-tear-up', { defaulter: 'ICARUS', service: 'index', ...judgement }));
  };
  const positions = [
    [
      trade('1', 'FUT', 'ICARUS-H', 'ALPHA-H', 10, '35000'),
      trade('2', 'FUT', 'HUBRIS-H', 'ALPHA-H', 5, '35000'),
    ],
    [trade('3', 'FUT', 'HUBRIS-H', 'BRAVO-H', 10, '35000'), closeAt({ FUT: '35000' }), fails()],
  ];

  it('tears up a part of the opposite positions in listed derivatives', () =>
    given(market, positions)
      .thenCheck(async (books) => {
        const consultation = 'TU-ICARUS-1';
        await unsold(books);
        await books.run(
          ['ALPHA', 'BRAVO', 'HUBRIS'].map((participant) =>
            order('answer-tear-up', { consultation, participant, agrees: true }),
          ),
          order('tear-up-positions', { consultation }),
        );
      })
      // Its 10 lots go by the shorts of 15 and 10.
      .thenPositions({ 'ALPHA-H FUT': [0, 9], 'BRAVO-H FUT': [0, 6], 'HUBRIS-H FUT': [15, 0] }));

  it('which the 2011 edition cannot', () =>
    given(funded('listed', ['index'], 'ALPHA', 'BRAVO', 'HUBRIS', 'ICARUS'), positions).thenCheck(
      async (books) => expect((await unsold(books)).rejection?.code).toBe('no-such-tier'),
    ));
});
