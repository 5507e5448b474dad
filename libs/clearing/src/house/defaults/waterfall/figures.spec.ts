import { orThrow } from '@seisan/kernel';
import { waterfallCalculator } from './waterfall-calculator';

const tiersFor = (loss: number, survivors: object[], more: object = {}) =>
  orThrow(
    waterfallCalculator.calculate({
      ...{ service: 'jgb-otc', defaulterCollateral: '0', held: { reserve: '0', secondReserve: '0' } },
      ...{ loss: String(loss), allTrades: String(loss), survivors, ...more },
    } as any),
  ).tiers;

describe('a fraction of a yen', () => {
  it('is dropped from what a winner has subordinated (JGB-22)', () => {
    // 50 of A's 101 is subordinated, so 100 is shared 51 to 100.
    const survivors = [
      { participant: 'A', fund: '101', wonShare: '0.5' },
      { participant: 'B', fund: '100' },
    ];
    expect(tiersFor(100, survivors).fund).toEqual({ A: '34', B: '66' });
  });

  it('is dropped from the gains that cap a charge', () => {
    expect(tiersFor(100, [{ participant: 'A', fund: '0', gains: '10.9' }]).gainsCharge).toEqual({ A: '10' });
  });
});

describe("trust accounts' unused funds (JGB-26)", () => {
  /** Their own trades cost them 60, 240 and nothing, which leaves 40%, 76% and 100% of their funds unused. */
  const trusts = (t2: object = {}) => [
    { participant: 'T1', fund: '100', trustTrades: '60' },
    { participant: 'T2', fund: '1000', trustTrades: '240', ...t2 },
    { participant: 'T3', fund: '200', trustTrades: '0' },
  ];

  it('are taken from the highest ratio, and not from the largest amount', () => {
    expect(tiersFor(300 + 20, trusts()).fund).toEqual({ T1: '60', T2: '240', T3: '20' });
  });

  it('are brought down to one ratio, which leaves alone those below it', () => {
    // T2 and T3 keep 760 of 1,200, or 63%.
    expect(tiersFor(300 + 200, trusts()).fund).toEqual({ T1: '60', T2: '367', T3: '73' });
  });

  it('are counted without what a stage-two winner has subordinated', () => {
    // T2 has 260 of 500 unused. It and T3 keep 320 of 700, or 46%.
    const winner = { wonShare: '0.5', secondStageShare: '0.5' };
    expect(tiersFor(300 + 140, trusts(winner)).fund).toEqual({ T1: '60', T2: '271', T3: '109' });
  });

  it('give no more than is left of a fund that is all subordinated', () => {
    const winner = {
      participant: 'T1',
      fund: '100',
      trustTrades: '60',
      wonShare: '1',
      secondStageShare: '1',
    };
    expect(tiersFor(5000, [winner])).toMatchObject({ fund: { T1: '100' }, specialCharge: { T1: '100' } });
  });
});

it('lets trust accounts draw only their part of the second reserve (JGB-20, 24)', () => {
  // Half the trades were theirs, so they have 50 of it for their 200. The other 50 stands beside A's 1,000.
  const survivors = [
    { participant: 'A', fund: '1000' },
    { participant: 'T1', fund: '10', trustTrades: '200' },
  ];
  expect(tiersFor(400, survivors, { held: { reserve: '0', secondReserve: '100' } })).toMatchObject({
    secondReserve: { CCP: '60' },
    fund: { A: '190', T1: '10' },
    specialCharge: { T1: '140' },
  });
});

it('caps the present special charge on securities at three times the fund', () => {
  const tiers = tiersFor(1000, [{ participant: 'A', fund: '100' }], {
    service: 'securities',
    edition: 'present',
  });
  expect(tiers).toMatchObject({ fund: { A: '100' }, specialCharge: { A: '300' } });
});
