import { given } from '@test/given';
import { report } from '@test/membership';
import { admit, amend, closeDay, order } from '@test/orders';

const agency = { scope: 'agency' };
const energy = { qualifications: ['energy'] };
const financeCompany = { type: 'securities-finance-company', qualifications: ['cash'] };

describe('a financial report', () => {
  it.each([
    ['SEC-29(3)', 'capital', '300000000', '299999999', {}],
    ['SEC-29(3)', 'capital', '100000000', '99999999', financeCompany],
    ['SEC-29(3)', 'netAssets', '300000000', '299999999', {}],
    ['SEC-29(3)', 'netAssets', '300000000', '299999999', financeCompany],
    ['SEC-29(3)', 'capitalRatio', '120', '119.99', {}],
    ['SEC-29(3)', 'consolidatedCapitalRatio', '120', '119.99', {}],
    ['SEC-29(3)', 'capitalRatio', '4', '3.99', { type: 'international-bank' }],
    ['SEC-29(3)', 'capitalRatio', '2', '1.99', { type: 'domestic-bank' }],
    ['SEC-29(3)', 'capitalRatio', '100', '99.99', { type: 'insurer' }],
    ['SEC-29(4)', 'netAssets', '20000000000', '19999999999', agency],
    ['SEC-29(4)', 'capitalRatio', '200', '199.99', agency],
    ['SEC-29(4)', 'consolidatedCapitalRatio', '200', '199.99', agency],
    ['SEC-29(4)', 'capitalRatio', '8', '7.99', { ...agency, type: 'international-bank' }],
    ['SEC-29(4)', 'capitalRatio', '4', '3.99', { ...agency, type: 'domestic-bank' }],
    ['SEC-29(4)', 'capitalRatio', '400', '399.99', { ...agency, type: 'insurer' }],
    ['COM-7', 'capital', '300000000', '299999999', energy],
    ['COM-7', 'netAssets', '1000000000', '999999999', energy],
    ['COM-7', 'netAssets', '20000000000', '19999999999', { ...energy, ...agency }],
    ['COM-7', 'netAssetRatio', '140', '139.99', energy],
    ['COM-7', 'netAssetRatio', '200', '199.99', { ...energy, ...agency }],
  ])('raises %s when %s is not %s but %s, for %j', (rule, figure, level, value, firm) => {
    const financials = { capital: '5000000000', netAssets: '30000000000', capitalRatio: '500' };
    return given(admit('ALPHA', { ...firm, financials }))
      .when([level, value].map((each) => report('ALPHA', { ...financials, [figure]: each })))
      .thenList('financial-reports', {}, [
        { finding: 'sound', flags: [] },
        { finding: 'flagged', flags: expect.arrayContaining([{ rule, figure, value, level }]) },
      ]);
  });

  it("tests a guarantor's net assets in place of the participant's (COM-7(5))", () => {
    const guaranteed = (netAssets: string) =>
      report('ALPHA', { netAssets: '500000000', guarantor: { capital: '300000000', netAssets } });
    return given(admit('ALPHA', energy))
      .when(guaranteed('20000000000'), guaranteed('19999999999'))
      .thenList('financial-reports', {}, [{ flags: [] }, { flags: [{ figure: 'guarantor.netAssets' }] }]);
  });

  it('shows its flags on the participant until a sound one clears them', async () => {
    const weak = report('ALPHA', { capitalRatio: '110' });
    await given(admit('ALPHA'))
      .when(weak)
      .thenList('participants', {}, [{ financials: { capitalRatio: '110' }, flags: [{ level: '120' }] }])
      .thenList('notices', {}, [{ to: 'ALPHA', kind: 'financial-flag', rule: 'SEC-29(3)' }]);
    await given(admit('ALPHA'), weak)
      .when(report('ALPHA'))
      .thenList('participants', {}, [{ flags: [] }]);
  });

  it('is tested against the levels of its own day, and an amendment changes no earlier finding', () => {
    const levels = { capital: '0', netAssets: '0', ratio: '150' };
    const stricter = amend(
      'commodity-reporting-levels',
      { own: levels, agency: levels, guarantor: levels },
      '2025-04-02',
    );
    const middling = report('ALPHA', { netAssetRatio: '145' });
    return given(admit('ALPHA', energy), stricter, middling, closeDay)
      .when(middling)
      .thenList('financial-reports', {}, [{ finding: 'sound' }, { finding: 'flagged' }]);
  });

  it('is neither dated ahead, nor older than the last, nor without its ratio', async () => {
    const firm = [admit('ALPHA'), report('ALPHA')];
    await given(firm).when(report('ALPHA')('2025-04-02')).thenRefused('report-dated-ahead');
    await given(firm).when(report('ALPHA')('2025-03-31')).thenRefused('report-out-of-date');
    await given(firm)
      .when(report('ALPHA', { capitalRatio: undefined }))
      .thenMalformed('financials.capitalRatio');
  });
});

describe('a filing', () => {
  const file = (matter: string, body: object) =>
    order(
      'file-report',
      { participant: 'ALPHA', matter, date: '2025-04-01', details: 'As attached', ...body },
      'ALPHA',
    );

  it('of a plan is late once its day has gone (SEC-19)', () =>
    given(admit('ALPHA'))
      .when(file('change-of-name', {}), file('change-of-officers', { date: '2025-03-31' }))
      .thenList('filings', {}, [{ rule: 'SEC-19', late: false }, { late: true }]));

  it('of a lawsuit is for ¥300m or more (COM-7(14))', () =>
    given(admit('ALPHA'), file('lawsuit', { amount: '300000000' }))
      .when(file('lawsuit', { amount: '299999999' }))
      .thenRefused('not-reportable', 'COM-7')
      .thenList('filings', {}, [{ amount: '300000000' }]));
});
