import { addBusinessDays } from '@seisan/kernel';
import { given } from '@test/given';
import { balanceOf, model } from '@test/margin';
import { closeAt, future, list, market, order, trade } from '@test/orders';
import { exposureOf } from '../../../products/listed/exposures';
import { linearExposure, type RiskPosition } from './exposure';
import { SharedTotals } from './shared-totals';
import { Simulation } from './simulation';

const TODAY = '2025-04-01';

function simulationOf(scenarios: number): Simulation {
  const dates = Array.from({ length: scenarios + 2 }, (_, day) =>
    addBusinessDays(TODAY, day - scenarios - 2),
  );
  const history = { dates, closes: dates.map((_, day) => 30_000 + 900 * Math.sin(day * day)) };
  return new Simulation(
    { scenarios, horizonDays: 2, worstScenarios: 3, decay: '0.94', scanRange: '12' },
    {
      today: TODAY,
      stressScenarios: [{ scenario: 'CRASH', moves: [{ factor: 'OLD', percent: '-20' }] }],
      historyOf: (factor) => (factor.startsWith('OLD') ? history : undefined),
    },
  );
}

/** Every fifth is on an underlying with no history. */
const puts = Array.from({ length: 60 }, (_, each) =>
  exposureOf({
    kind: 'index-option',
    underlying: each % 5 === 0 ? 'NEW' : 'OLD',
    multiplier: '1000',
    tick: '1',
    price: '500',
    right: 'put',
    strike: String(27_000 + 100 * each),
    month: 30,
    days: 30,
    volatility: '25',
    forward: '30000',
  }),
);

const ACCOUNTS = ['1', '2', '7', '100'];

const holdingsOf = (account: string): RiskPosition[] =>
  puts
    .map((exposure, each) => ({ position: `P${each}`, exposure, units: (each % 9) - 5.5 }))
    .filter((_, each) => (each + 1) % Number(account) === 0);

describe('adding up more series than can be kept', () => {
  it.each([
    ['in steps', Infinity],
    ['with its steps skipped, as after a crash', 0],
    ['with only some of its steps', 100],
  ])('gives each account its own totals to the last bit: %s', (_, steps) => {
    const shared = new SharedTotals(simulationOf(101), ACCOUNTS, holdingsOf);
    for (const step of shared.preparations().slice(0, steps)) step();
    const alone = simulationOf(101);
    for (const account of ACCOUNTS) expect(shared.of(account)).toEqual(alone.condense(holdingsOf(account)));
  });

  it('margins them at a close', () => {
    // Under the largest model, fewer than 1,900 are kept.
    const months = Array.from({ length: 1900 }, (_, each) => `M${each}`);
    return given(
      market,
      model({ scenarios: 2500 }),
      months.map((instrument) => [
        list(future, { instrument, multiplier: '50' }),
        trade(instrument, instrument, 'ALPHA-H', 'BRAVO-H', 1, '35000'),
      ]),
    )
      .when(closeAt(Object.fromEntries(months.map((month) => [month, '35000']))))
      .thenList(...balanceOf('ALPHA-H', { risk: '399000000' })); // 12% × 35,000 × 50 × 1,900
  });

  it('nets an account with thousands of series as it does a small one', () => {
    const months = Array.from({ length: 1900 }, (_, each) => `M${each}`);
    const rows = (buyer: string, seller: string, lots: number, among: string[]) =>
      order('novate-trades', {
        trades: among.map((month) => [buyer + month, month, buyer, seller, lots, '35000']),
      });
    return given(
      market,
      months.map((instrument) => list(future, { instrument, multiplier: '50' })),
      rows('ALPHA-H', 'BRAVO-H', 2, months.slice(0, 1500)),
      rows('BRAVO-H', 'ALPHA-H', 2, months.slice(0, 400)),
      rows('CEDAR-H', 'ALPHA-H', 1, months.slice(1500)),
    )
      .when(closeAt(Object.fromEntries(months.map((month) => [month, '35000']))))
      .thenList(...balanceOf('ALPHA-H', { risk: '378000000' })); // 12% × 35,000 × 50 × (2 × 1,100 − 400)
  });

  it('lets the oldest revaluation go, and finds the same profits again', () => {
    const simulation = simulationOf(2500);
    const future = () => linearExposure({ factor: 'OLD', movesBy: 'difference', level: 30_000 }, 1000);
    const first = simulation.revaluationOf(future());
    const { profits } = first;
    expect(first.profits).toBe(profits);

    simulation.prepare(Array.from({ length: 2 * simulation.mostKept }, () => ({ exposure: future() })));
    expect(first.profitIn(17)).toBe(profits[17]);
    expect(first.profits === profits).toBe(false);
    expect(first.profits).toEqual(profits);
  });
});
