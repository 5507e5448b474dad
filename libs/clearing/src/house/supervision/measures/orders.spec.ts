import { given } from '@test/given';
import { rule } from '@test/membership';
import { admit, closeAt, market, order, trade } from '@test/orders';
import {
  collateralRateFor,
  creditAddOnOf,
  fundAddOnOf,
  groupOf,
  isOwnGroupPaper,
  marginAddOnOf,
} from '../../membership/measures-in-force';

describe('an order to reduce positions (SEC-29-3)', () => {
  const tenLots = [
    market,
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 6, '35000'),
    trade('T2', 'FUT', 'BRAVO-H', 'ALPHA-C', 4, '35000'),
  ];
  const reduceTo = (lots: number, urgent = true) =>
    rule('order-position-reduction', 'ALPHA', { limits: { FUT: lots }, by: '2025-04-02', urgent });
  const close = closeAt({ FUT: '35000' });

  it('comes after a lesser measure unless it is urgent', async () => {
    await given(tenLots).when(reduceTo(5, false)).thenRefused('lesser-measure-not-tried');
    await given(tenLots, rule('raise-margin', 'ALPHA', { percent: '30' }))
      .when(reduceTo(5, false))
      .thenAccepted();
  });

  it('is met at its limit, counted gross over all accounts', () =>
    given(tenLots, reduceTo(10))
      .when(close, close)
      .thenList('measures', {}, [{ status: 'complied' }]));

  it('is missed by one lot more, once its day has closed', () =>
    given(tenLots, reduceTo(9))
      .when(close, close, close)
      .thenList('measures', { asOf: '2025-04-01' }, [{ status: 'in-force' }])
      .thenList('measures', {}, [{ status: 'missed' }])
      .thenList('notices', { kind: 'position-order-missed' }, [
        { to: 'ALPHA', at: '2025-04-03T08:00:00+09:00' },
      ]));
});

it('records an order to improve, which is due to be announced (SEC-29(1))', () =>
  given(market)
    .when(rule('order-improvement', 'ALPHA'))
    .thenList('measures', { announcement: 'due' }, [{ kind: 'improvement-order' }]));

describe("a participant's standing", () => {
  it('adds up add-ons without compounding, and puts a fixed sum on the house account (SEC-29-2)', () =>
    given(market, rule('raise-margin', 'ALPHA', { percent: '10', amount: '500' }))
      .when(
        rule('raise-margin', 'ALPHA', { account: 'ALPHA-C', percent: '25' }),
        rule('raise-margin', 'ALPHA', { purpose: 'clearing-fund', percent: '50' }),
        rule('impose-credit-add-on', 'ALPHA', { percent: '20' }),
      )
      .thenCheck(({ sequencer: { state } }) => {
        // 100.1 + 500; 100.1 + 250.25; each rounded up.
        const accounts = ['ALPHA-H', 'ALPHA-C', 'BRAVO-H'];
        expect(accounts.map((account) => marginAddOnOf(state, account, 1001))).toEqual(['601', '351', '0']);
        expect([fundAddOnOf(state, 'ALPHA', 1000), creditAddOnOf(state, 'ALPHA', 1000)]).toEqual([
          '500',
          '200',
        ]);
      }));

  it("cannot be raised on another's account, or by nothing", async () => {
    await given(market)
      .when(rule('raise-margin', 'ALPHA', { account: 'BRAVO-H', percent: '10' }))
      .thenRefused('unknown-account');
    await given(market).when(rule('raise-margin', 'ALPHA')).thenMalformed('percent');
  });

  it('only ever lowers a rate for collateral (SEC-29-2, 29-4)', () =>
    given(market, rule('restrict-collateral', 'ALPHA', { class: 'share', rate: '50' }))
      .when(rule('restrict-collateral', 'ALPHA', { issuer: 'ALPHAHD' }))
      .thenCheck(({ sequencer: { state } }) => {
        const share = { instrument: 'S1', class: 'share' } as const;
        expect([
          collateralRateFor(state, 'ALPHA', share, 70),
          collateralRateFor(state, 'ALPHA', share, 40),
          collateralRateFor(state, 'ALPHA', { ...share, class: 'jgb' }, 99),
          collateralRateFor(state, 'ALPHA', { ...share, issuer: 'ALPHAHD' }, 70),
          collateralRateFor(state, 'BRAVO', share, 70),
        ]).toEqual(['50', '40', '99', '0', '70']);
      }));

  it("shares a group, and the group's paper, with its affiliates", () =>
    given(admit('ALPHA', { group: 'CEDAR', issuers: ['ALPHAHD'] }), admit('BRAVO'), admit('CEDAR'))
      .when(order('record-profile', { participant: 'BRAVO', group: 'CEDAR' }))
      .thenCheck(({ sequencer: { state } }) => {
        const firms = ['ALPHA', 'BRAVO', 'CEDAR'];
        const paper = { instrument: 'S1', class: 'share', issuer: 'ALPHAHD' } as const;
        expect(firms.map((firm) => groupOf(state, firm) === groupOf(state, 'ALPHA'))).toEqual([
          true,
          true,
          false,
        ]);
        expect(firms.map((firm) => isOwnGroupPaper(state, firm, paper))).toEqual([true, true, false]);
      }));

  it('takes a BIC and an LEI only in their standard forms', async () => {
    const codes = { bic: 'ALPHJPJT', lei: 'ALPHA000000000000050' };
    await given().when(admit('ALPHA', codes)).thenList('participants', {}, [codes]);
    await given()
      .when(admit('ALPHA', { bic: 'ALPH12JT', lei: 'ALPHA000000000000051' }))
      .thenMalformed('bic', 'lei');
  });
});
