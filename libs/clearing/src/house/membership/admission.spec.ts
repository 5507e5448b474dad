import { given } from '@test/given';
import { admit, amend, closeDay, order, soundFinancials } from '@test/orders';

const firm = (financials: object, overrides: object = {}) =>
  admit('ALPHA', { financials: { ...soundFinancials, capital: '300000000', ...financials }, ...overrides });

describe('admission (SEC-7)', () => {
  it('opens a house and a customer account', () =>
    given()
      .when(admit('ALPHA'))
      .thenList('participants', {}, [{ participant: 'ALPHA', status: 'active', qualifications: ['index'] }])
      .thenList('accounts', {}, [
        { account: 'ALPHA-C', kind: 'customer' },
        { account: 'ALPHA-H', kind: 'house' },
      ]));

  const financeCompany = { type: 'securities-finance-company', qualifications: ['cash'] };

  describe.each([
    ['capital', '300000000', '299999999', 'capital-too-low', {}],
    ['capital', '100000000', '99999999', 'capital-too-low', financeCompany],
    ['netAssets', '2000000000', '1999999999', 'net-assets-too-low', {}],
    ['netAssets', '2000000000', '1999999999', 'net-assets-too-low', financeCompany],
    ['netAssets', '20000000000', '19999999999', 'net-assets-too-low', { scope: 'agency' }],
    ['capital', '29999999999', '30000000000', 'net-assets-not-above-capital', {}],
    ['capitalRatio', '200.01', '200', 'capital-ratio-too-low', {}],
    ['consolidatedCapitalRatio', '200.01', '200', 'capital-ratio-too-low', {}],
    ['capitalRatio', '8.01', '8', 'capital-ratio-too-low', { type: 'international-bank' }],
    ['capitalRatio', '4.01', '4', 'capital-ratio-too-low', { type: 'domestic-bank' }],
    ['capitalRatio', '400.01', '400', 'capital-ratio-too-low', { type: 'insurer' }],
  ])('%s of %s passes and %s is %s, for %j', (field, passes, fails, code, overrides) => {
    it('passes', () =>
      given()
        .when(firm({ [field]: passes }, overrides))
        .thenAccepted());
    it('fails', () =>
      given()
        .when(firm({ [field]: fails }, overrides))
        .thenRefused(code, 'SEC-7')
        .thenList('accounts', {}, []));
  });

  it('needs a ratio of every firm but a securities finance company', async () => {
    await given()
      .when(firm({ capitalRatio: undefined }))
      .thenMalformed('financials.capitalRatio');
    await given()
      .when(firm({ capitalRatio: undefined }, financeCompany))
      .thenAccepted();
  });

  it('gives securities options only with cash, and a finance company only cash (SEC-6)', async () => {
    await given()
      .when(admit('ALPHA', { qualifications: ['securities-options'] }))
      .thenRefused('cash-qualification-required', 'SEC-6');
    await given()
      .when(admit('ALPHA', { type: financeCompany.type }))
      .thenRefused('qualification-not-open-to-firm', 'SEC-6');
  });

  it('keeps ids apart', async () => {
    await given(admit('ALPHA')).when(admit('ALPHA')).thenRefused('already-admitted');
    await given(admit('ALPHA')).when(admit('ALPHA-H')).thenRefused('id-taken');
    await given().when(admit('CCP')).thenRefused('id-taken');
  });

  it("opens further accounts under the participant's own name", async () => {
    const open = (account: string) => order('open-account', { participant: 'ALPHA', account }, 'ALPHA');
    await given(admit('ALPHA'))
      .when(open('ALPHA-C2'))
      .thenList('margin-balances', { account: 'ALPHA-C2' }, [{ excess: '0' }]);
    await given(admit('ALPHA')).when(open('BRAVO-C')).thenRefused('account-id-not-prefixed');
    await given(admit('ALPHA')).when(open('ALPHA-C')).thenRefused('id-taken');
  });
});

describe('an amended parameter', () => {
  const stricter = { capital: '9000000000', netAssets: '0', agencyNetAssets: '0' };
  const types = [
    'securities-firm',
    'international-bank',
    'domestic-bank',
    'insurer',
    'securities-finance-company',
  ];
  const amendment = amend(
    'admission-standards',
    Object.fromEntries(types.map((type) => [type, stricter])),
    '2025-04-02',
  );

  it('does not apply before its date', () =>
    given(amendment)
      .when(admit('ALPHA'))
      .thenList('parameters', { parameter: 'admission-standards' }, [
        { amendments: [{ effectiveDate: '2025-04-02' }] },
      ]));

  it('applies from its date', () =>
    given(amendment, closeDay)
      .when(admit('ALPHA'))
      .thenRefused('capital-too-low', 'SEC-7', { required: '9000000000' }));

  it('cannot reach back', () =>
    given(closeDay)
      .when(amend('give-up-days', 1, '2025-04-01'))
      .thenRefused('retroactive-amendment'));

  it("must have the parameter's type", async () => {
    await given()
      .when(amend('payment-deadlines', { pay: '25:00', receive: '14:45' }, '2025-04-01'))
      .thenMalformed('value.pay');
    await given()
      .when(amend('no-such-thing', 1, '2025-04-01'))
      .thenRefused('unknown-parameter');
  });
});
