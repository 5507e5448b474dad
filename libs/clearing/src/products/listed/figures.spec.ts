import { given } from '@test/given';
import { corn, decide, firms, oil, settleAt, share, shareCall } from '@test/listed';
import { closeAt, deposit, list, market, order, trade } from '@test/orders';

describe('an account that is both long and short (SEC-73-22)', () => {
  const both = [
    market,
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 5, '35000'),
    trade('T2', 'FUT', 'CEDAR-H', 'ALPHA-H', 2, '35100'),
  ];

  it('is marked on both sides from their trade prices', () =>
    given(both)
      .when(closeAt({ FUT: '35120' }))
      .thenPayments({ ALPHA: '560000', BRAVO: '-600000', CEDAR: '40000' })); // (5 × 120 − 2 × 20) × 1,000

  it('is then marked on the difference between them', () =>
    given(both, closeAt({ FUT: '35120' }))
      .when(closeAt({ FUT: '35020' }))
      .thenPayments({ ALPHA: '-300000', BRAVO: '500000', CEDAR: '-200000' })); // (5 − 2) × 100 × 1,000
});

it('drops a fraction of a yen from the invoice for goods', () =>
  given(
    firms,
    list(corn, { multiplier: '5', tick: '0.1', lastTradingDay: '2025-04-01', deliveryDay: '2025-04-04' }),
  )
    .when(trade('T1', 'CORN', 'ALPHA-H', 'BRAVO-H', 1, '1000.1'), settleAt({ CORN: '1000.1' }))
    .thenList('settlement-instructions', { kind: 'gross', direction: 'pay' }, [{ amount: '5000' }])); // 5,000.5

it('takes only whole yen out of a deposit for a difference (COM-16)', () =>
  given(firms, list(oil, { multiplier: '5', tick: '0.1' }), deposit('ALPHA-H', '1000'))
    .when(
      [
        order('request-paying-from-deposit', { account: 'ALPHA-H' }),
        decide('approve-paying-from-deposit', { account: 'ALPHA-H' }),
      ],
      [trade('T1', 'OIL', 'ALPHA-H', 'BRAVO-H', 1, '1000'), settleAt({ OIL: '989.9' })],
    )
    .thenList('events', { type: 'CollateralWithdrawn' }, [
      { data: { amount: '50', collateralValue: '950' } },
    ])); // 10.1 × 5 = 50.5

it('multiplies both sides of a position when a share splits (SEC-79-2)', () =>
  given(firms, share, list(shareCall, { lastTradingDay: '2025-04-30' }))
    .when(
      [
        trade('T1', 'SHARE-CALL', 'ALPHA-H', 'BRAVO-H', 3, '10'),
        trade('T2', 'SHARE-CALL', 'BRAVO-H', 'ALPHA-H', 1, '10'),
      ],
      decide('announce-split', {
        underlying: 'KAPPA',
        exDate: '2025-04-02',
        sharesBefore: 1,
        sharesAfter: 5,
      }),
      settleAt({ 'SHARE-CALL': '10' }, { KAPPA: '2000' }),
    )
    .thenList('events', { type: 'PositionAdjusted', by: 'ALPHA' }, [{ data: { long: 15, short: 5 } }]));
