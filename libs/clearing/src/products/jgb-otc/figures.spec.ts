import { given } from '@test/given';
import { closeJgbsAt, jgb, jgbMarket, jgbPrices, outright, repo } from '@test/jgb-otc';
import { intradayPrices, intradayRun } from '@test/margin';

const moneyOfAlpha = (expected: object[]) =>
  ['jgb-otc-obligations', { account: 'ALPHA-H', asset: 'JPY' }, expected] as const;

describe('a coupon during a repo', () => {
  // JUNE pays on Friday 20 June.
  const market = [
    jgbMarket,
    jgb('JUNE', { coupon: '0.123', maturity: '2035-06-20' }),
    jgbPrices({ JUNE: '100' }),
  ];
  const repoOver = (startDate: string, endDate: string) =>
    repo('1', 'ALPHA-H', 'BRAVO-H', { instrument: 'JUNE', face: 1_000_050_000, startDate, endDate });

  it('is passed on, truncated to the yen, when it falls on the end date', () =>
    given(market)
      .when(repoOver('2025-06-16', '2025-06-20'))
      .thenList(
        ...moneyOfAlpha([
          { kind: 'coupon', settlementDate: '2025-06-20', net: '-615030' }, // 1,000,050,000 × 0.123% ÷ 2 = 615,030.75
          { kind: 'cash', settlementDate: '2025-06-16' },
          { kind: 'cash', settlementDate: '2025-06-20' },
        ]),
      ));

  it.each([
    ['2025-06-20', '2025-06-24'],
    ['2025-06-16', '2025-06-19'],
  ])("is the seller's own when the repo runs from %s to %s", (start, end) =>
    given(market)
      .when(repoOver(start, end))
      .thenList(...moneyOfAlpha([{ kind: 'cash' }, { kind: 'cash' }])),
  );
});

describe('a fraction of a yen', () => {
  it("is dropped from a repo's interest", () =>
    given(jgbMarket)
      .when(repo('1', 'ALPHA-H', 'BRAVO-H', { rate: '0.6' }))
      .thenList(...moneyOfAlpha([{ net: '-1000000000' }, { net: '1000115068' }]))); // 1bn × 0.6% × 7/365 = 115,068.49

  it("is dropped from a trade's amount", () =>
    given(jgbMarket)
      .when(outright('1', 'ALPHA-H', 'BRAVO-H', { face: 50_000, price: '99.999' }))
      .thenList(...moneyOfAlpha([{ net: '-49999' }]))); // 49,999.5
});

describe("a buyer's margin during the day, after a close at 102", () => {
  it.each([
    ['adds what has been lost since', '99', '59700000'], // 3% of 990m, and (102 − 99) × 10m
    ['takes nothing off for a gain', '110', '33000000'], // 3% of 1,100m
  ])('%s', (_, price, requirement) =>
    given(
      jgbMarket,
      outright('1', 'ALPHA-H', 'BRAVO-H', { settlementDate: '2025-04-08' }),
      closeJgbsAt({ ZERO: '102' }),
    )
      .when(intradayPrices({ ZERO: price }), intradayRun())
      .thenList('margin-balances', { account: 'ALPHA-H' }, [{ requirement }]),
  );
});
