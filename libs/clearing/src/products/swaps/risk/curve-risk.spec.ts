import { readFileSync } from 'node:fs';
import { readDailyCloses } from '@seisan/formats';
import { given } from '@test/given';
import { amend, closeDay, deposit, future, list, order, trade } from '@test/orders';
import { itWithShared, sharedPath } from '@test/shared';
import { clearSwaps, historyOf, PLENTY, swapCurve, swapMarket } from '@test/swaps';

const TODAY = '2025-04-01';
const funded = [swapMarket, deposit('ALPHA-H', PLENTY), deposit('ALPHA-C', PLENTY)];
const flat = (...tenors: string[]) => swapCurve(Object.fromEntries(tenors.map((tenor) => [tenor, '0'])));
const model = (more: object = {}) =>
  amend(
    'swap-margin-model',
    { scenarios: 10, horizonDays: 1, worstScenarios: 1, scanRange: '12', ...more },
    TODAY,
  );
/** Ten moves, of which one is of so many points. */
const moving = (id: string, points: number) => historyOf(id, [0, ...Array(10).fill(points)]);
const years = (count: number, notional: number, paysFixed = true) => ({
  end: `${2025 + count}-04-03`,
  notional: String(notional),
  paysFixed,
});

/** A basis point on ¥1bn for a year is ¥100,000. Leap days and discounting add under 2%. */
const marginOf = (account: string, yen: number) => async (books: any) => {
  const [{ initialMargin }] = await books.list('swap-margins', { account });
  expect(Math.abs(initialMargin / yen - 1)).toBeLessThan(0.02);
};

describe('a tenor between two histories', () => {
  const spread = clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', years(10, 12e9), years(12, 10e9, false));
  const market = [funded, flat('10Y', '12Y', '15Y'), model()];

  it('takes a share of each, so that 10 years against 12 is not riskless', () =>
    // 10 years rise by 1 basis point and 15 by 11, so 12 by 5: ¥12m a point, four times.
    given(market, moving('JGB-10Y', 0.01), moving('JGB-15Y', 0.11))
      .when(spread)
      .thenCheck(marginOf('ALPHA-H', 48e6)));

  it('does so in a stress scenario that names both', () => {
    const moves = [
      { factor: 'JGB-10Y', change: '0' },
      { factor: 'JGB-15Y', change: '0.2' },
    ];
    return given(market, moving('JGB-10Y', 0.01), moving('JGB-15Y', 0.01))
      .when(order('register-stress-scenario', { scenario: 'STEEPER', moves }), spread)
      .thenCheck(marginOf('ALPHA-H', 96e6));
  });
});

describe("a client's swaps", () => {
  const falling = historyOf(
    'JGB-1Y',
    Array.from({ length: 20 }, (_, day) => -day / 100),
  );
  const both = [clearSwaps('A1', 'ALPHA-H', 'BRAVO-H'), clearSwaps('A2', 'ALPHA-C', 'BRAVO-H')];

  it("take seven days where the house's take five", () =>
    given(funded, falling, model({ horizonDays: 5, clientHorizonDays: 7 }))
      .when(both, closeDay)
      .thenCheck(marginOf('ALPHA-H', 50e6))
      .thenCheck(marginOf('ALPHA-C', 70e6)));

  it('take the same under a model that names no period for them', () =>
    given(funded, falling, model({ horizonDays: 5 }))
      .when(both)
      .thenCheck(marginOf('ALPHA-C', 50e6)));
});

describe('a future with no history of its own', () => {
  const user = { account: 'ALPHA-C', futuresAccount: 'CEDAR-C' };
  const JGB = { kind: 'jgb-future', underlying: 'JGB10', multiplier: '1000000', tick: '0.01' };
  const TONA = { kind: 'tona-future', underlying: 'TONA3M', multiplier: '250000', tick: '0.0025' };
  const hedgedBy = (terms: object, lots: number, price: string) => [
    list(future, terms),
    order('record-prices', { date: TODAY, prices: [{ instrument: 'FUT', price }] }),
    trade('T1', 'FUT', 'CEDAR-C', 'BRAVO-H', lots, price),
    order('register-cross-margin-user', user),
    order('request-cross-margin', { ...user, positions: [{ instrument: 'FUT', lots }] }),
    order('accept-cross-margin', { account: user.account }),
    closeDay,
  ];

  it('follows the 7-year yield, by a duration of 6.6, if it is a JGB future', () =>
    // At 10 basis points the swap loses ¥70m, and 50 lots gain ¥7bn × 0.66%.
    given(
      funded,
      flat('7Y'),
      model(),
      moving('JGB-7Y', -0.1),
      clearSwaps('A1', 'ALPHA-C', 'BRAVO-H', years(7, 10e9)),
    )
      .when(hedgedBy(JGB, 50, '140'))
      .thenCheck(marginOf('ALPHA-C', 70.3e6 - 46.3e6))
      .thenList('margin-explanations', { account: 'ALPHA-C' }, [
        { fallbacks: [{ factor: 'FUT', fallback: 'curve-history' }] },
      ]));

  it('follows the short end if it is a TONA future', () =>
    given(funded, model(), moving('JGB-1Y', -0.1), clearSwaps('A1', 'ALPHA-C', 'BRAVO-H', years(1, 10e9)))
      .when(hedgedBy(TONA, 300, '99.5'))
      .thenCheck(marginOf('ALPHA-C', 10e6 - 7.5e6)));

  itWithShared("takes over 40% off a 10-year swap's margin, on the Ministry's yields", () => {
    const file = readFileSync(sharedPath('data/market/jgbcm_all.csv'));
    const yields = [7, 10].map((term) => {
      const closes = readDailyCloses(file, `${term}年`).closes.filter(({ date }) => date < TODAY);
      return order('record-history', {
        underlying: `JGB-${term}Y`,
        closes: closes.slice(-1260).map(({ date, price }) => ({ date, price })),
      });
    });
    return given(funded, yields, swapCurve({ '10Y': '1.3' }))
      .when(clearSwaps('A1', 'ALPHA-C', 'BRAVO-H', { ...years(10, 10e9), fixedRate: '1.3' }))
      .thenCheck(async (books) => {
        const margin = async () =>
          Number((await books.list('swap-margins', { account: 'ALPHA-C' }))[0].initialMargin);
        const alone = await margin();
        await books.run(hedgedBy(JGB, 80, '138'));
        expect(await margin()).toBeLessThan(alone * 0.6);
      });
  });
});

it('says when an exchange rate has too little history to move', () =>
  given(funded, historyOf('USDJPY', [150]), swapCurve({ '1Y': '0' }, { currency: 'USD' }))
    .when(clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { currency: 'USD', notional: '1000000' }), closeDay)
    .thenList('margin-explanations', { account: 'ALPHA-H' }, [
      { fallbacks: [{ factor: 'USDJPY', fallback: 'stands-still' }] },
    ]));
