import type { Books } from '@test/books';
import { given } from '@test/given';
import { basketRepo, BILLION, closeJgbsAt, jgbMarket, jgbPrices, outright } from '@test/jgb-otc';
import { amend, judgement, order, type Orders } from '@test/orders';

const participant = 'ALPHA';
const declare = order('declare-default', { participant, ...judgement });
const open = (stage: string, terms: object = {}) => order(`open-${stage}-auction`, { participant, ...terms });
const later = { settlementDate: '2025-04-09' };

/** ALPHA fails on 2 April. There are no reserves, and each survivor's fund is the minimum of ¥100m. */
const defaulted = (...business: Orders[]) => [
  [jgbMarket, ['', '-second'].map((name) => amend(`jgb-otc${name}-reserve`, '0', '2025-04-01'))],
  [business, closeJgbsAt(), declare],
];

/** Awards the auction under way, in which CEDAR makes the only bid, if any. */
async function hold(books: Books, ...steps: object[]) {
  const { auction, opensAt, closesAt } = (await books.list('auctions')).at(-1);
  await books.attempt(order('advance-clock', { to: opensAt }));
  await books.run(
    steps.length > 0 ? order('submit-bid', { auction, participant: 'CEDAR', lot: 'L1', steps }, 'CEDAR') : [],
    order('advance-clock', { to: closesAt.replace(':00+', ':01+') }),
    order('award-jgb-auction', { auction }),
  );
}

describe('lots', () => {
  it('pair overlapping basket repos off, each end against the earliest start (JGB-5-2)', () => {
    const borrows = (millions: number, startDate: string, endDate: string) =>
      basketRepo(String(millions), 'BRAVO-H', 'ALPHA-H', { amount: `${millions}000000`, startDate, endDate });
    return given(
      defaulted(
        borrows(1000, '2025-04-04', '2025-04-09'),
        borrows(200, '2025-04-07', '2025-04-09'),
        borrows(300, '2025-04-07', '2025-04-08'),
      ),
    )
      .when(open('basket'))
      .thenList('auctions', {}, [
        {
          lots: [
            { units: 30, details: { startDate: '2025-04-04', endDate: '2025-04-08' } },
            { units: 70, details: { startDate: '2025-04-04', endDate: '2025-04-09' } },
            { units: 50, details: { startDate: '2025-04-07', endDate: '2025-04-09' } },
          ],
        },
      ]);
  });

  const twoIssues = defaulted(
    outright('1', 'ALPHA-H', 'BRAVO-H', later),
    outright('2', 'BRAVO-H', 'ALPHA-H', { ...later, instrument: 'STRIP', price: '80' }),
  );

  it('split only into parts of whole ¥50,000 (JGB-9)', () =>
    given(twoIssues)
      .when(open('stage-one', { lots: [{ issues: ['ZERO'], units: 64 }] })) // ¥15,625,000 each
      .thenRefused('lot-does-not-split', 'JGB-9'));

  it('show bidders their share of the risk, to the nearest millionth', () =>
    given(twoIssues)
      .when(open('stage-one', { lots: [{ issues: ['ZERO'] }] }))
      .thenList('auctions', {}, [
        {
          lots: [
            { description: expect.stringContaining('0.555556 of the risk') },
            { description: expect.stringContaining('0.444444 of the risk') },
          ],
        },
      ])); // 30 to 24
});

it('counts a fall in price since the close in the loss that a stage-two award would leave (JGB-15)', () =>
  given(defaulted(outright('1', 'ALPHA-H', 'BRAVO-H', { ...later, face: 10 * BILLION })))
    .when(jgbPrices({ ZERO: '95' }), open('stage-one'))
    .thenCheck(async (books) => {
      await hold(books);
      await books.run(open('stage-two'));
      // The bid is at the market, but ¥500m is lost already, against funds and charges of ¥400m.
      await hold(books, { price: '-95', units: 200_000 });
      expect((await books.list('jgb-awards')).at(-1)).toMatchObject({ failure: 'loss-too-large' });
    }));

it("leaves out of the defaulter's trades one that has settled that morning (JGB-20)", () =>
  given(
    jgbMarket,
    outright('1', 'ALPHA-H', 'BRAVO-H'),
    outright('2', 'ALPHA-H', 'BRAVO-H', { ...later, face: 2 * BILLION }),
  )
    .when(
      closeJgbsAt(),
      ['BRAVO', 'ALPHA'].map((firm) =>
        order('confirm-settlement', { instruction: `OTC-20250402-${firm}-H:ZERO` }),
      ),
      declare,
    )
    .thenList('events', { type: 'OriginalTradesRecorded' }, [{ data: { total: '2000000000' } }]));

it('clears the variation margin that was paid when positions are netted out (JGB-18)', () =>
  given(defaulted(outright('1', 'ALPHA-H', 'BRAVO-H', { ...later, price: '101' })))
    .when(
      [order('open-jgb-consultation', { participant, ...judgement }), closeJgbsAt()],
      order('net-out-jgb-otc', { participant, discountRate: '0', prices: { ZERO: '100' }, ...judgement }),
    )
    .thenList('jgb-close-out-amounts', { account: 'BRAVO-H' }, [{ variation: '-10000000', net: '0' }])
    .thenList('balances', { book: 'jgb-otc-variation' }, []));
