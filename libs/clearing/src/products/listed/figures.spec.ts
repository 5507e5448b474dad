import { given } from '@test/given';
import { closeAt, market, trade } from '@test/orders';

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
