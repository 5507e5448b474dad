import { SeededDraws } from '@seisan/kernel';
import { clusteredTest, type TestedDay } from './clustered-breaches';
import { kupiecTest } from './kupiec';

const daysOf = (trials: number, counts: number[]) => counts.map((breaches) => ({ trials, breaches }));
const quiet = (days: number) => Array(days).fill(0);

describe('the test of breaches that come in bunches', () => {
  it('is the exact binomial test when they do not', () => {
    // 1 − 0.99^100 − 100 × 0.01 × 0.99^99.
    const { independentTrials, pValue } = clusteredTest(daysOf(50, [1, 1]), 0.01);
    expect(independentTrials).toBe(100);
    expect(pValue).toBeCloseTo(0.264238, 6);
    expect(clusteredTest(daysOf(20, Array(20).fill(1)), 0.01).pValue).toBeLessThan(1e-6);
  });

  it('counts a day on which every account breaches as about one breach', () => {
    // The excesses are 19 and nineteen of −1, so the variance is 380 × 20/19 = 400, against 400 × 0.05 × 0.95 = 19.
    const { independentTrials, pValue } = clusteredTest(daysOf(20, [...quiet(9), 20, ...quiet(10)]), 0.01);
    expect(independentTrials).toBe(19);
    expect(pValue).toBeCloseTo((1 - 0.99 ** 19) ** 0.95, 9);
  });

  it('counts two neighbouring days for less than two that lie apart', () => {
    const trialsIn = (counts: number[]) => clusteredTest(daysOf(10, counts), 0.01).independentTrials;
    // The squares come to 40, and side by side the neighbours' products to 16 − 8 + 6 = 14. Independent trials give 9.
    expect(trialsIn([0, 5, 0, 0, 0, 0, 0, 0, 5, 0])).toBe(Math.round(100 / ((40 * 10) / 9 / 9)));
    expect(trialsIn([0, 0, 0, 0, 5, 5, 0, 0, 0, 0])).toBe(Math.round(100 / (((40 + 2 * 14) * 10) / 9 / 9)));
  });

  it('takes a single day as one trial, and each day as one if every account breaches', () => {
    expect(clusteredTest(daysOf(500, [500]), 0.01).pValue).toBeCloseTo(0.01, 9);
    expect(clusteredTest(daysOf(500, [500, 500]), 0.01).pValue).toBeCloseTo(0.0001, 9);
    expect(clusteredTest(daysOf(500, quiet(3)), 0.01)).toEqual({ independentTrials: 1500, pValue: 1 });
  });

  it('keeps its precision over a million trials', () => {
    expect(clusteredTest(daysOf(4000, Array(250).fill(40)), 0.01).pValue).toBeCloseTo(0.5, 2);
  });
});

describe('on 60 days of 20 accounts, long and short in one market', () => {
  const draws = new SeededDraws('clustered breaches');
  const ownMoves = Array.from({ length: 5003 }, () => draws.normal());
  let next = 0;
  const dailyLosses = () => {
    const market = Math.sqrt(0.9) * draws.normal();
    const own = () => Math.sqrt(0.1) * ownMoves[next++ % ownMoves.length];
    return Array.from({ length: 20 }, (_, account) => (account % 2 ? market : -market) + own());
  };
  const runs = Array.from({ length: 200 }, () => Array.from({ length: 61 }, dailyLosses));

  /** `margin` is in standard deviations of a two-day loss. */
  function shareCondemned(margin: number, pValueOf: (days: TestedDay[]) => number) {
    const condemned = runs.filter((losses) => {
      const breachesOn = (day: number[], before: number) =>
        day.filter((loss, account) => loss + losses[before][account] > margin * Math.SQRT2).length;
      return pValueOf(daysOf(20, losses.slice(1).map(breachesOn))) < 0.025;
    });
    return condemned.length / runs.length;
  }
  const clustered = (days: TestedDay[]) => clusteredTest(days, 0.01).pValue;
  const independent = (days: TestedDay[]) =>
    kupiecTest(
      1200,
      days.reduce((sum, day) => sum + day.breaches, 0),
      0.01,
    ).pValue;

  it('seldom condemns margin that covers 99%, which a test of independent trials often does', () => {
    expect(shareCondemned(2.3263, clustered)).toBeLessThanOrEqual(0.025);
    expect(shareCondemned(2.3263, independent)).toBeGreaterThan(0.1);
  });

  it('mostly condemns margin that covers only 95%', () => {
    expect(shareCondemned(1.6449, clustered)).toBeGreaterThan(0.8);
  });
});
