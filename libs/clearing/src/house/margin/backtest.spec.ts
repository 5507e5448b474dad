import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addBusinessDays } from '@seisan/kernel';
import { kupiecTest } from '@seisan/pricing';
import { seisan } from '@test/cli';
import { given } from '@test/given';
import { history, model } from '@test/margin';
import { market } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { itWithShared, sharedPath } from '@test/shared';
import { judgeCover } from './cover-verdict';

describe("Kupiec's test", () => {
  // His table: at 1% over 255 days, up to 6 breaches pass at the 5% level, which is 2.5% on each side.
  it('passes 6 breaches in 255 days and fails 7', () => {
    expect(kupiecTest(255, 6, 0.01).statistic).toBeCloseTo(3.4154, 4);
    expect(kupiecTest(255, 6, 0.01).pValue).toBeGreaterThan(0.025);
    expect(kupiecTest(255, 7, 0.01).pValue).toBeLessThan(0.025);
  });

  it('holds it against nobody that there are no breaches at all', () => {
    expect(judgeCover(5000, 0, '99')).toMatchObject({ cover: '100', pValue: '1', verdict: 'consistent' });
    expect(kupiecTest(255, 0, 0.01).statistic).toBeCloseTo(-2 * 255 * Math.log(0.99), 9);
  });
});

describe('the back-test of a ledger', () => {
  // The worst past fall is 10 points. Then come a fall of just that, which is covered, and one of 11, which is not.
  const closes = [100, 90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 89, 78, 78, 78, 78];
  const tested = [market, model({ worstScenarios: 1, decay: undefined }), history(closes)];
  const query = { underlying: 'NK225', movesBy: 'difference' };

  it('counts a loss above the margin, and not one equal to it, from what was known on the day', () =>
    given(tested).thenList('backtests', query, [
      {
        side: 'long',
        days: 5,
        skipped: 10,
        breaches: 1,
        cover: '80',
        kupiec: '4.2867',
        verdict: 'too-many-breaches',
        breachDays: [{ date: '2025-03-25', margin: '10', loss: '11' }],
      },
      { side: 'short', breaches: 0, cover: '100', verdict: 'consistent' },
    ]));

  it('keeps to the dates given, and unless told takes each underlying that has a series', () =>
    given(tested, history(closes, 'UNLISTED')).thenList(
      'backtests',
      { from: '2025-03-26', to: '2025-03-27' },
      [
        { underlying: 'NK225', days: 2, breaches: 0 },
        { underlying: 'NK225', days: 2 },
      ],
    ));

  it('is refused with too little history', () =>
    given(history(closes)).thenCheck((books) =>
      expect(books.list('backtests', query)).rejects.toMatchObject({ data: { code: 'history-too-short' } }),
    ));
});

describe('seisan backtest', () => {
  it('reports on a file, with no ledger', async () => {
    // Steps of 1% or so, and on the last day a fall by half.
    const file = join(scratchDirectory(), 'closes.csv');
    const closes = Array.from({ length: 1256 }, (_, day) => (day === 1255 ? 50 : 100 + (day % 3)));
    const rows = closes.map((close, day) => `${addBusinessDays('2020-01-06', day)},${close}`);
    writeFileSync(file, ['date,close', ...rows].join('\n'));
    const { code, stdout } = await seisan('backtest', file, '--from', addBusinessDays('2020-01-06', 1253));
    expect(code).toBe(0);
    expect(stdout).toContain('long: cover 0%, with 1 breaches in 1 days');
    expect(stdout).toContain('lost 52 against margin of');
  });

  itWithShared("covers 99% of the Nikkei's moves since 2005, long and short", async () => {
    const file = sharedPath('data/market/nikkei-225.csv');
    const results = JSON.parse((await seisan('backtest', file, '--from', '2005-01-01', '--json')).stdout);
    expect(results).toMatchObject([
      { side: 'long', from: '2005-01-04', skipped: 0 },
      { side: 'short', from: '2005-01-04', skipped: 0 },
    ]);
    for (const { cover } of results) expect(Number(cover)).toBeGreaterThanOrEqual(99);
  });
});
