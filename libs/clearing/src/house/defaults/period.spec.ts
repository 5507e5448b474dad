import { allocate, charges, cost, determine, fails, loses, m, recover, share } from '@test/defaults';
import { given } from '@test/given';
import { stress } from '@test/margin';
import { admit, amend, closeDay, deposit, future, judgement, list, order } from '@test/orders';

const TODAY = '2025-04-01';
const FIRMS = ['ALPHA', 'BRAVO', 'HUBRIS', 'ICARUS'];
const fundOf = (fund: string, millions: number, from = TODAY) =>
  amend(`${fund}-fund`, { minimum: m(millions), groupsCovered: 2, meanMonths: 0 }, from);
const skipTo = (date: string) => order('advance-clock', { to: `${date}T08:00:00+09:00` });

/** On 2 April each firm has to keep ¥100m in the fund. The survivors do. */
const funded = (fund: string, qualifications: string[]) => [
  FIRMS.map((firm) => admit(firm, { qualifications })),
  [stress('CALM', '0'), fundOf(fund, 100), closeDay],
  ['ALPHA', 'BRAVO'].map((firm) => deposit(`${firm}-H`, m(100), 'clearing-fund')),
];

describe('the commodity waterfall (COM-20, 25 to 27)', () => {
  const crude = { ...future, instrument: 'OIL', underlying: 'CRUDE', kind: 'energy-cash-future' };
  const twoFail = [funded('commodity', ['energy', 'sugar']), list(crude), fails(), fails('HUBRIS')];

  it('ends with a charge on gains since the default, and calls the funds back up', () =>
    given(twoFail, loses('ALPHA-H', 'BRAVO-C', 70, 'OIL'), closeDay, cost('energy', 2900))
      .when(share())
      .thenCheck(
        charges({
          'reserve CCP': 2370,
          'fund ALPHA': 100,
          'fund BRAVO': 100,
          'specialCharge ALPHA': 100,
          'specialCharge BRAVO': 100,
          'gainsCharge BRAVO': 70,
        }),
      )
      .thenList('defaults', { participant: 'ICARUS' }, [{ uncovered: { energy: m(60) } }])
      .thenList('settlement-instructions', { kind: 'default' }, [{ amount: m(100) }, { amount: m(170) }])
      .thenList('margin-calls', { participant: 'ALPHA', status: 'open' }, [
        { purpose: 'clearing-fund', amount: m(100) },
      ]));

  it('divides the reserve and the funds between qualifications by their losses', () =>
    given(twoFail, cost('energy', 1860), cost('sugar', 620))
      .when(share())
      .thenCheck(
        charges({ 'reserve CCP': 592.5, 'fund ALPHA': 13.75, 'fund BRAVO': 13.75 }, { service: 'sugar' }),
      ));

  it('leaves a second default only what the first did not use, and refills the reserve when the period ends', () =>
    given(twoFail, cost('energy', 2490), share(), cost('energy', 300, 'HUBRIS'), share('HUBRIS'))
      .when(skipTo('2025-05-02'), skipTo('2025-05-07'))
      .thenCheck(
        charges(
          { 'fund ALPHA': 40, 'fund BRAVO': 40, 'specialCharge ALPHA': 100, 'specialCharge BRAVO': 100 },
          { defaulter: 'HUBRIS' },
        ),
      )
      .thenList('default-periods', { by: 'ALPHA' }, [
        { from: '2025-04-02', until: '2025-05-02', status: 'ended' },
      ])
      .thenList('reserve-movements', {}, [
        { cause: 'drawn' },
        { cause: 'refilled', date: '2025-05-07', balance: m(2370) },
      ]));

  it('pays for the use of the funds, at the cost of the defaulter', () =>
    given(twoFail, skipTo('2025-04-07'))
      .when(
        order('pay-funding-cost', {
          participant: 'ICARUS',
          service: 'energy',
          amount: m(219),
          from: '2025-04-02',
          rate: '0.5',
          ...judgement,
        }),
        determine(),
      )
      // 219m × 0.5% × 5 / 365, among the three that survived ICARUS.
      .thenList('settlement-instructions', { kind: 'default', direction: 'receive' }, [
        { amount: '5000' },
        { amount: '5000' },
        { amount: '5000', status: 'withheld' },
      ])
      .thenList('defaults', { participant: 'ICARUS' }, [{ losses: { energy: '15000' } }]));
});

describe('the OTC JGB waterfall (JGB-3, 4, 22-2, 33 to 37)', () => {
  const twoFail = [funded('jgb-otc', ['jgb-otc']), fails(), fails('HUBRIS')];
  /** Tier 2 holds 1,750 + 200, and bears half of that. */
  const halfOfTierTwo = [twoFail, cost('jgb-otc', 1750 + 975), share()];

  it('draws the second reserve beside the funds, which are topped up only on the last day', () =>
    given(halfOfTierTwo, closeDay)
      .when(skipTo('2025-05-02'))
      .thenCheck(
        charges({ 'reserve CCP': 1750, 'secondReserve CCP': 875, 'fund ALPHA': 50, 'fund BRAVO': 50 }),
      )
      .thenList('fund-requirements', { participant: 'ALPHA', asOf: '2025-04-02' }, [{ requirement: m(50) }])
      .thenList('margin-calls', { participant: 'ALPHA', status: 'open' }, [
        { amount: m(50), deadline: '2025-05-02T16:30:00+09:00' },
      ]));

  it('refills a reserve only once over, unless a recovery undoes the refill', () =>
    given(twoFail, cost('jgb-otc', 1000), share(), cost('jgb-otc', 1200, 'HUBRIS'), share('HUBRIS'))
      .when(recover(600))
      .thenCheck(async (books) =>
        expect((await books.list('reserve-movements')).map(({ cause, balance }) => [cause, balance])).toEqual(
          [
            ['drawn', m(750)],
            ['refilled', m(1750)],
            ['drawn', m(550)],
            ['refilled', m(1300)],
            ['repaid', m(1750)],
          ],
        ),
      ));

  it('puts back into the fund what a provisional loss took too much', () =>
    given(
      twoFail,
      determine('ICARUS', {
        provisional: true,
        expected: [{ account: 'ICARUS-H', service: 'jgb-otc', loss: m(3700) }],
      }),
      allocate(),
    )
      .when(cost('jgb-otc', 1750 + 975), share())
      .thenList('collateral', { account: 'ALPHA-H' }, [{ value: m(50) }])
      .thenList('fund-requirements', { participant: 'ALPHA' }, [{ requirement: m(50) }]));

  it('calls the running maximum of the fund figure as margin, until the period ends', () =>
    given(
      twoFail,
      fundOf('jgb-otc', 160, '2025-04-02'),
      fundOf('jgb-otc', 130, '2025-04-03'),
      closeDay,
      closeDay,
    )
      .when(
        deposit('ALPHA-H', m(60), 'default-period'),
        skipTo('2025-05-07'),
        order('withdraw-collateral', {
          account: 'ALPHA-H',
          purpose: 'default-period',
          asset: 'JPY',
          amount: m(60),
        }),
      )
      .thenList('margin-calls', { participant: 'ALPHA', purpose: 'default-period' }, [
        { amount: m(60), status: 'met' },
      ])
      .thenList('fund-requirements', { participant: 'ALPHA' }, [{ requirement: m(100) }]));

  it('repays funds, then close-out losses, then the second reserve before the first', () =>
    given(
      halfOfTierTwo,
      order('recognise-close-out-loss', {
        participant: 'ICARUS',
        service: 'jgb-otc',
        survivor: 'BRAVO',
        amount: m(25),
        ...judgement,
      }),
    )
      .when(recover(1010))
      .thenCheck(
        charges(
          {
            'reserve CCP': 10,
            'secondReserve CCP': 875,
            'fund ALPHA': 50,
            'fund BRAVO': 50,
            'closeOutLoss BRAVO': 25,
          },
          {},
          { field: 'repaid' },
        ),
      ));
});
