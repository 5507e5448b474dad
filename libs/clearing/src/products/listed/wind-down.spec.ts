import { given } from '@test/given';
import { agencyMarket, rule, suspend } from '@test/membership';
import { clockTo, closeAt, market, order, trade } from '@test/orders';

const allow = (body: object = {}) => rule('allow-wind-down', 'ALPHA', body);
const sell = (lots: number, id = 'T2', account = 'ALPHA-H') =>
  trade(id, 'FUT', 'CEDAR-H', account, lots, '35100');
const revoke = rule('revoke-qualification', 'ALPHA', { ground: 'ceased-or-dissolved' });
const longThree = [market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000')];
const suspended = [longThree, suspend('ALPHA')];

describe('winding down (SEC-30(2), 36(3))', () => {
  it('counts the rows of a block together', () =>
    given(suspended, allow())
      .when(
        order('novate-trades', {
          trades: ['T2', 'T3'].map((id) => [id, 'FUT', 'CEDAR-H', 'ALPHA-H', 2, '35100']),
        }),
      )
      .thenCheck((_, { events }) =>
        expect(events[0]!.data.rows).toMatchObject([{ row: 1, code: 'trade-does-not-wind-down' }]),
      ));

  it.each([
    ['suspended', suspend('ALPHA')],
    ['revoked', revoke],
  ])('lets a %s firm sell what it holds, and the markets are told', (_, measure) =>
    given(longThree, measure, allow())
      .when(
        sell(3),
        order('close-out', { account: 'ALPHA-H', instrument: 'FUT', quantity: 3 }),
        closeAt({ FUT: '35100' }),
      )
      .thenPositions({ 'BRAVO-H FUT': [0, 3], 'CEDAR-H FUT': [3, 0] })
      .thenPayments({ ALPHA: '300000', BRAVO: '-300000' }) // 100 × 1,000 × 3
      .thenList('market-notices', { kind: 'wind-down-allowed' }, [{ rule: 'SEC-30(2)' }]),
  );

  it.each([
    ['one lot more than it holds', [sell(2), sell(2, 'T3')]],
    ['a purchase', trade('T2', 'FUT', 'ALPHA-H', 'CEDAR-H', 1, '35100')],
    ['a sale in an account that holds nothing', sell(1, 'T2', 'ALPHA-C')],
  ])('does not let through %s', (_, trades) =>
    given(suspended, allow()).when(trades).thenRefused('trade-does-not-wind-down', 'SEC-30'),
  );

  it('lets a short position be bought back', () =>
    given(market, sell(2), suspend('ALPHA'), allow())
      .when(trade('T3', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35000'))
      .thenPositions({ 'ALPHA-H FUT': [2, 2], 'BRAVO-H FUT': [0, 2], 'CEDAR-H FUT': [2, 0] }));

  it("reaches a revoked agent's firms, in the account that it names", async () => {
    const buy = (account: string) => trade(account, 'FUT', account, 'CEDAR-H', 1, '35000');
    const allowed = [agencyMarket, buy('MINNOW-H'), buy('ALPHA-H'), revoke, allow({ account: 'MINNOW-H' })];
    await given(allowed)
      .when(sell(1, 'T2', 'MINNOW-H'))
      .thenAccepted();
    await given(allowed).when(sell(1)).thenRefused('not-qualified');
  });

  it('ends with its last day', () =>
    given(suspended, allow({ until: '2025-04-01' }), closeAt({ FUT: '35000' }))
      .when(sell(1))
      .thenRefused('novation-suspended')
      .thenList('measures', { kind: 'wind-down' }, [{ status: 'expired' }]));

  it('gives way to an emergency stop', () =>
    given(
      longThree,
      clockTo('14:00:00'),
      rule('emergency-stop', 'ALPHA', { qualifications: ['index'] }),
      allow(),
    )
      .when(sell(1))
      .thenRefused('emergency-stop'));

  it('needs a position that the firm is kept from closing', async () => {
    await given(longThree).when(allow()).thenRefused('nothing-to-wind-down', 'SEC-30(2)');
    await given(market, suspend('ALPHA')).when(allow()).thenRefused('nothing-to-wind-down');
  });
});
