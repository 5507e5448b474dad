import type { Books } from '@test/books';
import { cashMarket, register, sells } from '@test/cash-orders';
import { given } from '@test/given';
import { closeJgbsAt, jgbMarket, outright } from '@test/jgb-otc';
import { closeAt } from '@test/orders';
import { clearSwaps, historyOf, swapCurve, swapMarket } from '@test/swaps';

/** What all the tiers bear between them if ALPHA fails. */
const alphaCosts = (moves: string, yen: number) => async (books: Books) => {
  const shares = await books.list('drills', { defaulters: 'ALPHA', moves });
  expect(shares.reduce((total, { amount }) => total + Number(amount), 0)).toBe(yen);
};

describe("a drill's loss", () => {
  it('includes, in yen, what a dollar swap has lost since the close', () =>
    given(swapMarket, swapCurve({ '1Y': '0' }, { currency: 'USD' }), historyOf('USDJPY', [100]))
      .when(clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { currency: 'USD', notional: '1000000', fixedRate: '4' }))
      .thenCheck(alphaCosts('JGB-10Y:0', 4_088_889))); // $1m × 4% × 368/360, at ¥100

  it('is the rise in price for a seller of shares', () =>
    given(cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '500'), closeAt({ S1: '500' })).thenCheck(
      alphaCosts('S1:10', 50_000),
    ));

  it('on a convertible is the fall in price alone, since its accrued interest stays', () =>
    given(
      cashMarket,
      register('CB', {
        class: 'convertible',
        tradingUnit: 1_000_000,
        coupon: '3.65',
        maturity: '2030-04-07',
      }),
    )
      .when(sells('BRAVO', 'ALPHA', 1_000_000, 'CB', '100'), closeAt({ CB: '100' }))
      .thenCheck(alphaCosts('CB:-10', 100_000)));

  it('counts once the variation margin that is instructed and unpaid', () =>
    given(jgbMarket, outright('1', 'ALPHA-H', 'BRAVO-H', { settlementDate: '2025-04-09', price: '101' }))
      .when(closeJgbsAt())
      .thenCheck(alphaCosts('ZERO:-10', 110_000_000))); // From 101 to 90, on ¥1bn
});
