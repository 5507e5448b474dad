import { given } from '@test/given';
import { future, list, order, prices } from '@test/orders';
import { accruedInterest } from './accrued-interest';

const share = { instrument: 'S1', name: 'Example Motor', class: 'share', tradingUnit: 100 };
const register = (overrides: object = {}) => order('register-security', { ...share, ...overrides });

describe('a security', () => {
  it('is registered, and priced like a series', () =>
    given(register())
      .when(prices({ S1: '2500.5' }))
      .thenList('securities', {}, [share])
      .thenList('prices', {}, [{ instrument: 'S1', price: '2500.5' }]));

  it('has a maturity if, and only if, it is a bond', async () => {
    await given()
      .when(register({ class: 'jgb' }))
      .thenMalformed('maturity');
    await given()
      .when(register({ maturity: '2030-03-20' }))
      .thenMalformed('maturity');
  });

  it("cannot take a series' id", () =>
    given(list(future))
      .when(register({ instrument: 'FUT' }))
      .thenRefused('id-taken'));
});

describe('accrued interest', () => {
  const bond = { coupon: '1.2', maturity: '2034-12-20' };

  it.each([
    ['2025-04-07', '355068'], // 108 days: 1.2 × 108 / 365 = 0.3550684 for ¥100
    ['2025-06-19', '595068'], // 181 days
    ['2025-06-20', '0'],
  ])('on ¥100m to %s is ¥%s', (date, expected) => {
    expect(accruedInterest(bond, 100_000_000, date).toFixed()).toBe(expected);
  });
});
