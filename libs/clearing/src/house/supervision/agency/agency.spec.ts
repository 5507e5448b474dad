import { given } from '@test/given';
import { agencyMarket, closeDays, contract, designate, registerUnder, rule, suspend } from '@test/membership';
import { admit, closeAt, deposit, order, trade } from '@test/orders';

const buy = (id: string, buyer: string, seller = 'CEDAR-H', lots = 1) =>
  trade(id, 'FUT', buyer, seller, lots, '35000');

describe('a non-clearing participant (SEC-39, 42)', () => {
  it("has its own accounts, within its agent's net payment", () =>
    given(agencyMarket, buy('T1', 'MINNOW-H', 'CEDAR-H', 3), buy('T2', 'CEDAR-H', 'ALPHA-H'))
      .when(closeAt({ FUT: '35100' }))
      .thenPayments({ ALPHA: '200000', CEDAR: '-200000' }) // (3 - 1) × 100 × 1,000
      .thenList('accounts', { nonClearing: 'MINNOW' }, [
        { account: 'MINNOW-C', participant: 'ALPHA', kind: 'customer' },
        { account: 'MINNOW-H', participant: 'ALPHA', kind: 'house' },
      ]));

  it('needs an agent with the agency scope for each qualification', async () => {
    await given(agencyMarket).when(registerUnder('CEDAR', 'SPRAT')).thenRefused('not-an-agency-participant');
    await given(agencyMarket)
      .when(contract('ALPHA', 'MINNOW', ['cash']))
      .thenRefused('not-an-agency-participant');
  });

  it('clears only what its contract is for', () =>
    given(agencyMarket, admit('DELTA', { scope: 'agency', qualifications: ['index', 'cash'] }))
      .when(registerUnder('DELTA', 'SPRAT', ['cash']), buy('T1', 'SPRAT-H'))
      .thenRefused('no-agency-contract', 'SEC-39'));

  it('shares one set of ids with participants', async () => {
    await given(agencyMarket).when(admit('MINNOW')).thenRefused('id-taken');
    await given(agencyMarket).when(registerUnder('ALPHA', 'CEDAR')).thenRefused('id-taken');
  });

  it("acts on its own accounts, as its agent may, and on none of its agent's", async () => {
    const by = (firm: string, account: string) => ({ ...deposit(account, '1'), by: firm });
    await given(agencyMarket, by('MINNOW', 'MINNOW-H'), by('ALPHA', 'MINNOW-H'))
      .when(by('MINNOW', 'ALPHA-C'))
      .thenRefused('forbidden');
    await given(agencyMarket, contract('BRAVO', 'MINNOW'))
      .when(by('BRAVO', 'MINNOW-H'))
      .thenRefused('forbidden');
    await given(agencyMarket, contract('BRAVO', 'MINNOW'))
      .when({ ...designate('MINNOW', 'BRAVO'), by: 'ALPHA' })
      .thenRefused('forbidden');
  });
});

describe('a change of agent (SEC-43)', () => {
  const holding = [agencyMarket, buy('T1', 'MINNOW-H', 'CEDAR-H', 2), closeAt({ FUT: '35000' })];
  const changed = [holding, contract('BRAVO', 'MINNOW'), designate('MINNOW', 'BRAVO')];

  it('takes the open contracts along, and every account', () =>
    given(holding, order('open-account', { participant: 'MINNOW', account: 'MINNOW-C2' }, 'MINNOW'))
      .when(contract('BRAVO', 'MINNOW'), designate('MINNOW', 'BRAVO'), closeAt({ FUT: '34900' }))
      .thenPayments({ BRAVO: '-200000', CEDAR: '200000' })
      .thenList('accounts', { nonClearing: 'MINNOW' }, Array(3).fill({ participant: 'BRAVO' }))
      .thenList('margin-balances', { account: 'MINNOW-H' }, [{ participant: 'BRAVO' }])
      .thenList('notices', { kind: 'accounts-moved' }, [{ to: 'ALPHA' }, { to: 'BRAVO' }]));

  it('leaves the former agent unable to act', () =>
    given(changed)
      .when({ ...deposit('MINNOW-H', '1'), by: 'ALPHA' })
      .thenRefused('forbidden'));

  it('needs a contract, with an agent that can take the business', async () => {
    const change = designate('MINNOW', 'BRAVO');
    await given(holding).when(change).thenRefused('no-agency-contract');
    await given(holding, contract('BRAVO', 'MINNOW'), suspend('BRAVO'))
      .when(change)
      .thenRefused('agent-unavailable');
    await given(holding, contract('BRAVO', 'MINNOW'), rule('declare-default', 'ALPHA'))
      .when(change)
      .thenRefused('participant-in-default');
    await given(
      holding,
      admit('DELTA', { scope: 'agency', qualifications: ['cash'] }),
      contract('DELTA', 'MINNOW', ['cash']),
    )
      .when(designate('MINNOW', 'DELTA'))
      .thenRefused('business-not-covered', 'SEC-43', { missing: ['index'] });
  });
});

describe('ending an agency contract (SEC-41)', () => {
  const terminate = (ground: string, date: string) =>
    order(
      'terminate-agency-contract',
      { participant: 'ALPHA', nonClearing: 'MINNOW', ground, date },
      'ALPHA',
    );

  // Filed on Thursday 3 April.
  it.each([
    ['agreement', '2025-04-07', '2025-04-08'],
    ['acceleration', '2025-04-03', '2025-04-04'],
    ['agreed-condition', '2025-04-03', '2025-04-04'],
    ['notice-by-agent', '2025-04-02', '2025-04-03'],
    ['notice-by-firm', '2025-04-02', '2025-04-03'],
  ])('by %s cannot be on %s, and can on %s', (ground, tooEarly, earliest) =>
    given(agencyMarket, closeDays(2))
      .when(terminate(ground, tooEarly))
      .thenRefused('date-too-early', 'SEC-41', { earliest })
      .thenCheck((books) => books.run(terminate(ground, earliest)))
      .thenList('agency-contracts', {}, [{ ground, endsOn: earliest }])
      .thenList('market-notices', {}, [{ rule: 'SEC-41(2)' }]),
  );

  it('stops new business on the day, while the agent still answers for what is open', () =>
    given(
      agencyMarket,
      terminate('acceleration', '2025-04-02'),
      buy('T1', 'MINNOW-H'),
      closeAt({ FUT: '35000' }),
    )
      .when(closeAt({ FUT: '35010' }), buy('T2', 'MINNOW-H'))
      .thenRefused('no-agency-contract')
      .thenPayments({ ALPHA: '10000', CEDAR: '-10000' }));
});
