import { cashMarket } from '@test/cash-orders';
import { given } from '@test/given';
import { closeJgbsAt, jgbMarket, outright } from '@test/jgb-otc';
import { admit, amend, closeAt, closeDay, deposit, judgement, order, trade } from '@test/orders';
import { clearSwaps, historyOf, swapCurve, swapMarket } from '@test/swaps';

const APRIL_30 = '2025-04-30T08:00:00+09:00';

describe('a fee of ¥100 a trade and one basis point (SEC-15)', () => {
  const rates = [{ name: 'Trades', activity: 'trade', perTrade: '100', basisPoints: '1' }];
  const schedule = amend('fee-schedule', { rates, monthly: [] }, '2025-04-01');
  const correct = (price: string) => order('correct-trade', { tradeId: '1', price, ...judgement });
  const cancel = order('cancel-trade', { tradeId: '2', ...judgement });
  const alphaPays = (trades: number, value: string, amount: string) =>
    ['fees', { by: 'ALPHA' }, [{ trades, value, amount }]] as const;
  const shares = [
    schedule,
    cashMarket,
    ['1', '2'].map((id) => trade(id, 'S1', 'ALPHA-H', 'BRAVO-H', 1000, '500')),
  ];

  it('is charged for each trade', () =>
    given(shares)
      .when(closeAt({ S1: '500' }))
      .thenList(...alphaPays(2, '1000000', '300')));

  it('follows shares that are repriced or cancelled', () =>
    given(shares, correct('600'), cancel)
      .when(closeAt({ S1: '500' }))
      .thenList(...alphaPays(1, '600000', '160')));

  it('follows OTC JGBs that are repriced or cancelled', () =>
    given(
      schedule,
      jgbMarket,
      ['1', '2'].map((id) => outright(id, 'ALPHA-H', 'BRAVO-H')),
      correct('99'),
      cancel,
    )
      .when(closeJgbsAt())
      .thenList(...alphaPays(1, '990000000', '99100')));

  it("is on a dollar swap's notional in yen", () =>
    given(schedule, swapMarket, swapCurve({ '1Y': '0' }, { currency: 'USD' }), historyOf('USDJPY', [150]))
      .when(clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { currency: 'USD', notional: '1000000' }), closeDay)
      .thenList(...alphaPays(1, '150000000', '15100')));
});

describe('an invoice', () => {
  it('has a monthly fee only for the qualifications held', () => {
    const monthly = ['index', 'cash'].map((qualification) => ({
      name: qualification,
      qualification,
      amount: '1000',
    }));
    return given(amend('fee-schedule', { rates: [], monthly }, '2025-04-30'), admit('ALPHA'))
      .startingAt(APRIL_30)
      .when(closeDay)
      .thenList('invoices', {}, [{ lines: [{ name: 'index' }], total: '1100' }]);
  });

  it('truncates the interest on collateral', () =>
    given(amend('collateral-interest-rate', '1', '2025-04-30'), admit('ALPHA'), deposit('ALPHA-H', '2000000'))
      .startingAt(APRIL_30)
      .when(closeDay)
      .thenList('invoices', {}, [{ interest: '54', total: '-54' }])); // ¥2m × 1% ÷ 365 = 54.79
});
