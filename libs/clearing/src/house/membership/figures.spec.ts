import { given } from '@test/given';
import { rule } from '@test/membership';
import { closeAt, market, trade } from '@test/orders';

it('adds to margin a percentage and an amount together, rounded up to the yen (SEC-29-2)', () =>
  given(
    market,
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35010'),
    trade('T2', 'FUT', 'CEDAR-H', 'BRAVO-H', 1, '35010'),
  )
    .when(rule('raise-margin', 'ALPHA', { percent: '0.0001', amount: '500' }), closeAt({ FUT: '35010' }))
    .thenCheck(async (books) => {
      const requirementOf = async (account: string) =>
        Number((await books.list('margin-balances', { account }))[0].requirement);
      const plain = await requirementOf('CEDAR-H');
      expect(plain % 1e6).not.toBe(0);
      expect(await requirementOf('ALPHA-H')).toBe(plain + Math.ceil(plain / 1e6) + 500);
    }));
