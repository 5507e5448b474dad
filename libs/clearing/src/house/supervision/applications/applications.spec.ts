import { given } from '@test/given';
import { agencyMarket, apply, approve, closeDays, rule, skipTo } from '@test/membership';
import { admit, closeAt, closeDay, deposit, market, order, soundFinancials, trade } from '@test/orders';

const fund = (firm: string, yen = '10000000') => deposit(`${firm}-H`, yen, 'clearing-fund');
const approved = [
  market,
  admit('SUGAR', { qualifications: ['sugar'] }),
  apply('DELTA'),
  approve('DELTA', '2025-04-03'),
];
const firstTrade = trade('T1', 'FUT', 'DELTA-H', 'ALPHA-H', 1, '35000');

describe('from application to grant (SEC-6, 8, 9)', () => {
  it('clears nothing until the appointed day', () =>
    given(approved, fund('DELTA'), closeDay)
      .when(firstTrade)
      .thenRefused('not-qualified', 'SEC-5')
      .thenList('participants', { participant: 'DELTA' }, [{ status: 'applicant', qualifications: [] }])
      .thenList('applications', {}, [{ status: 'approved', date: '2025-04-03', fundDeposit: '10000000' }]));

  it('grants on a deposit made the day before, and tells those with the qualification and the markets', () =>
    given(approved, closeDay, fund('DELTA'), closeDay)
      .when(firstTrade)
      .thenList('participants', { participant: 'DELTA' }, [{ status: 'active', scopes: { index: 'own' } }])
      .thenList(
        'notices',
        { kind: 'qualification-granted' },
        ['ALPHA', 'BRAVO', 'CEDAR', 'DELTA'].map((to) => ({ to, figures: { participant: 'DELTA' } })),
      )
      .thenList('events', { by: 'BRAVO', type: 'NoticeCirculated' }, [{ data: { to: ['BRAVO'] } }])
      .thenList('market-notices', {}, [{ kind: 'qualification-granted', rule: 'SEC-9(2)' }]));

  it('deems it withdrawn if the deposit is a yen short, whatever comes on the day itself', () =>
    given(approved, fund('DELTA', '9999999'), closeDays(2), fund('DELTA', '1'), closeDay)
      .when(firstTrade)
      .thenRefused('not-qualified')
      .thenList('applications', {}, [{ status: 'deemed-withdrawn' }])
      .thenList('participants', { participant: 'DELTA' }, [{ status: 'withdrawn' }]));

  it('grants when the day goes by among idle ones', () =>
    given(approved, fund('DELTA'))
      .when(skipTo('2025-04-10'))
      .thenList('applications', {}, [{ status: 'granted' }]));

  it('examines the finances at the approval (SEC-7)', () =>
    given(apply('DELTA', { financials: { ...soundFinancials, capitalRatio: '200' } }))
      .when(approve('DELTA', '2025-04-02'))
      .thenRefused('capital-ratio-too-low', 'SEC-7'));

  it.each([
    ['2025-04-01', 'date-too-early'],
    ['2025-04-05', 'not-a-business-day'],
  ])('cannot appoint %s', (date, code) =>
    given(apply('DELTA')).when(approve('DELTA', date)).thenRefused(code),
  );

  it('keeps a scope for each qualification', () =>
    given(
      admit('ALPHA'),
      fund('ALPHA'),
      apply('ALPHA', { qualifications: ['cash'], scope: 'agency' }, 'ALPHA'),
    )
      .when(approve('ALPHA', '2025-04-02'), closeDay)
      .thenList('participants', {}, [{ scope: 'agency', scopes: { index: 'own', cash: 'agency' } }]));

  it('takes securities options only with cash, held or applied for (SEC-6(5))', async () => {
    const options = { qualifications: ['securities-options'] };
    await given(admit('ALPHA')).when(apply('ALPHA', options)).thenRefused('cash-qualification-required');
    await given(admit('ALPHA', { qualifications: ['cash'] }))
      .when(apply('ALPHA', options))
      .thenAccepted();
  });

  it('takes one application at a time, and another once that is refused or withdrawn', async () => {
    await given(apply('DELTA')).when(apply('DELTA')).thenRefused('application-pending');
    await given(apply('DELTA'), rule('refuse-application', 'DELTA'), apply('DELTA'))
      .when(order('withdraw-application', { participant: 'DELTA' }, 'DELTA'), apply('DELTA'))
      .thenList('applications', {}, [{ status: 'refused' }, { status: 'withdrawn' }, { status: 'applied' }])
      .thenList('participants', {}, [{ status: 'applicant' }]);
  });

  it('refuses what is held already, and a first application without a name', async () => {
    await given(admit('ALPHA')).when(apply('ALPHA')).thenRefused('already-qualified');
    await given()
      .when(apply('DELTA', { name: undefined }))
      .thenMalformed('name');
  });

  it('does not give up the agency scope while contracts stand (SEC-23(2))', () =>
    given(agencyMarket).when(apply('ALPHA')).thenRefused('agency-contracts-stand'));
});

describe('the commodity fee (COM-4)', () => {
  const both = apply('DELTA', { qualifications: ['energy', 'sugar', 'index'] });
  const charged = [both, approve('DELTA', '2025-04-03'), fund('DELTA')];
  const paid = order('confirm-settlement', { instruction: 'SI-20250402-DELTA' });

  it('is ¥1m and 10% tax, once for all that are acquired together', () =>
    given(charged)
      .when(closeDay)
      .thenPayments({ DELTA: '-1100000' })
      .thenList('balances', { owner: 'CCP', book: 'fees' }, [{ amount: '1000000' }])
      .thenList('balances', { owner: 'CCP', book: 'consumption-tax' }, [{ amount: '100000' }]));

  it('is charged again for one acquired later', () =>
    given(charged, closeDay, paid, closeDay, apply('DELTA', { qualifications: ['agricultural'] }))
      .when(approve('DELTA', '2025-04-07'), closeDay)
      .thenList('applications', {}, [{ status: 'granted' }, { status: 'approved', fee: '1100000' }])
      .thenPayments({ DELTA: '-1100000' }));

  it('is not charged for other qualifications', () => given(approved).when(closeDay).thenPayments({}));

  it('needs a day to be paid in', () =>
    given(both)
      .when(approve('DELTA', '2025-04-02'))
      .thenRefused('date-too-early', 'SEC-8', { earliest: '2025-04-03' }));

  it('must be paid before the grant, and is reversed without one', () =>
    given(charged)
      .when(closeDays(2))
      .thenList('applications', {}, [{ status: 'deemed-withdrawn', reason: 'The fee has not been paid.' }])
      .thenList('balances', { owner: 'CCP', book: 'fees' }, []));
});

describe('a non-clearing participant that qualifies (SEC-10)', () => {
  it('takes its open contracts over from its agent', () =>
    given(agencyMarket, trade('T1', 'FUT', 'MINNOW-H', 'CEDAR-H', 2, '35000'))
      .when(
        [apply('MINNOW', {}, 'MINNOW'), approve('MINNOW', '2025-04-02'), fund('MINNOW')],
        [closeAt({ FUT: '35000' }), closeAt({ FUT: '35100' })],
      )
      .thenPayments({ MINNOW: '200000', CEDAR: '-200000' })
      .thenList('accounts', { participant: 'MINNOW' }, [{ kind: 'customer' }, { kind: 'house' }])
      .thenList('positions', { by: 'ALPHA' }, [])
      .thenList('non-clearing-participants', {}, [])
      .thenList('agency-contracts', {}, [{ status: 'ended', endsOn: '2025-04-02' }]));

  it('must apply for all that it clears', () =>
    given(agencyMarket)
      .when(apply('MINNOW', { qualifications: ['cash'] }))
      .thenRefused('business-not-covered', 'SEC-10', { missing: ['index'] }));
});
