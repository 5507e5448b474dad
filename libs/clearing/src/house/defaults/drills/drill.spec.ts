import { charges, m } from '@test/defaults';
import { given } from '@test/given';
import { BILLION, closeJgbsAt, jgbMarket, outright } from '@test/jgb-otc';
import { stress } from '@test/margin';
import { admit, amend, closeAt, deposit, future, list, order, trade } from '@test/orders';

const TODAY = '2025-04-01';

describe('a drill', () => {
  /** A fall of 20% costs ICARUS 700m and BRAVO 70m. Each has 100m deposited. */
  const exposed = [
    [
      ['ALPHA', 'BRAVO', 'ICARUS'].map((firm) => admit(firm)),
      list(future),
      amend('securities-reserve', m(100), TODAY),
    ],
    [stress('CRASH', '-20'), deposit('ICARUS-H', m(100)), deposit('BRAVO-H', m(100))],
    [
      trade('T1', 'FUT', 'ICARUS-H', 'ALPHA-H', 100, '35000'),
      trade('T2', 'FUT', 'BRAVO-H', 'ALPHA-H', 10, '35000'),
    ],
    [
      amend('listed-fund', { minimum: m(1000), groupsCovered: 2, meanMonths: 0 }, TODAY),
      closeAt({ FUT: '35000' }),
    ],
  ];
  const drills = (query: object, expected: Record<string, number>) =>
    charges(expected, { defaulters: 'ICARUS', ...query }, { list: 'drills' });
  const CRASH = { scenario: 'CRASH' };
  const shares = {
    'defaulter ICARUS': 100,
    'reserve CCP': 100,
    'specialCharge ALPHA': 250,
    'specialCharge BRAVO': 250,
  };

  it('says who would pay what, at any position, and records nothing', () =>
    given(exposed)
      .when(deposit('ICARUS-H', m(550)))
      .thenCheck(drills(CRASH, { 'defaulter ICARUS': 650, 'reserve CCP': 50 }))
      .thenCheck(drills({ ...CRASH, asOf: TODAY }, shares))
      .thenCheck(drills({ ...CRASH, asOf: TODAY, by: 'BRAVO' }, { 'specialCharge BRAVO': 250 }))
      .thenCheck(drills({ moves: 'NK225:-10' }, { 'defaulter ICARUS': 350 }))
      .thenCheck(
        drills(
          { ...CRASH, asOf: TODAY, defaulters: 'ICARUS,BRAVO' },
          { 'defaulter ICARUS': 100, 'reserve CCP': 100, 'specialCharge ALPHA': 500, 'defaulter BRAVO': 70 },
        ),
      )
      .thenCheck((books) =>
        expect(
          books.list('drills', { defaulters: 'ICARUS', moves: 'NK225:-1', by: 'BRAVO' }),
        ).rejects.toThrow('registered scenarios only'),
      )
      .thenList('defaults', {}, []));

  it("divides an OTC JGB loss by netting account, with the trust accounts' part apart (JGB-20, 38)", () =>
    // A fall of 10% on ¥4bn, a quarter of it bought from BRAVO's trust account. That bears 100, and then the 80 left
    // of its cap. ALPHA's fund of 90 is split 2 to 1, as its accounts sold. The last 40 goes by gains, 2 to 1 to 1.
    given(
      [jgbMarket, ['', '-second'].map((name) => amend(`jgb-otc${name}-reserve`, '0', TODAY))],
      order('designate-trust-account', { account: 'BRAVO-C' }),
      amend('jgb-otc-fund', { minimum: m(90), groupsCovered: 2, meanMonths: 0 }, TODAY),
      [
        ['ALPHA-H', 2],
        ['ALPHA-C', 1],
        ['BRAVO-C', 1],
      ].map(([seller, billions]) =>
        outright(`T${seller}`, 'CEDAR-H', String(seller), {
          face: Number(billions) * BILLION,
          settlementDate: '2025-04-09',
        }),
      ),
    )
      .when(closeJgbsAt())
      .thenCheck(async (books) => {
        const rows = await books.list('drills', { defaulters: 'CEDAR', moves: 'ZERO:-10' });
        expect(
          Object.fromEntries(rows.map(({ tier, account, amount }) => [`${tier} ${account}`, amount / 1e6])),
        ).toEqual({
          ...{ 'fund ALPHA-H': 60, 'fund ALPHA-C': 30, 'fund BRAVO-C': 90 },
          ...{ 'specialCharge ALPHA-H': 60, 'specialCharge ALPHA-C': 30, 'specialCharge BRAVO-C': 90 },
          ...{ 'gainsCharge ALPHA-H': 20, 'gainsCharge ALPHA-C': 10, 'gainsCharge BRAVO-C': 10 },
        });
      })
      // With half the fall, no more than its own 50 reaches the trust account.
      .thenCheck(async (books) => {
        const rows = await books.list('drills', { defaulters: 'CEDAR', moves: 'ZERO:-5' });
        expect(rows.filter(({ participant }) => participant === 'BRAVO')).toMatchObject([
          { tier: 'fund', amount: m(50) },
        ]);
      }));
});
