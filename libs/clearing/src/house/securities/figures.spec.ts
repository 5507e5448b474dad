import { decimal } from '@seisan/kernel';
import { accruedInterest } from './accrued-interest';

describe('accrued interest on ¥10bn at 1%, with a coupon on 31 December', () => {
  it.each([
    // 93/365 is 0.25479452…, so an eighth place would add ¥2.
    ['is truncated to 7 places for ¥100', undefined, '25479450'],
    ['runs from an issue date after the last coupon', '2025-03-03', '8493150'], // 31/365 = 0.0849315…
    ['ignores an issue date before the last coupon', '2024-12-01', '25479450'],
    ['is nothing before the issue date', '2025-04-10', '0'],
  ])('%s', (_, issueDate, yen) => {
    const bond = { coupon: '1', maturity: '2029-12-31', issueDate };
    expect(decimal(accruedInterest(bond, 1e10, '2025-04-03'))).toBe(yen);
  });
});
