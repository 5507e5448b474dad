import { given } from '@test/given';
import { firms, oil, settleAt } from '@test/listed';
import { list, trade } from '@test/orders';
import { inconsistenciesInTerms } from '../consistency';
import { DEFAULT_CATALOGUE } from './defaults';
import { sizeOf } from './sizing';

const entry = (code: string) => DEFAULT_CATALOGUE.find((each) => each.code === code)!;

it('has only entries that can be listed', () => {
  expect(DEFAULT_CATALOGUE.flatMap(inconsistenciesInTerms)).toEqual([]);
});

describe('a lot of electricity', () => {
  it.each([
    ['EEB', '2028-02-28', undefined, '69600'], // 29 days × 24 hours × 100 kW
    ['EWP', '2025-05-29', undefined, '21600'], // 22 weekdays, less 1, 2, 5 and 6 May, × 12 × 100
    ['EEBW', '2025-04-10', '2025-04-11', '16800'], // 7 × 24 × 100
    ['EEPW', '2025-12-26', '2026-01-02', '1200'], // 29 December alone
    ['ECBY', '2027-03-26', undefined, '878400'], // April 2027 to March 2028 is 366 days
  ])('of %s that trades to %s follows the calendar', (code, lastTradingDay, periodEnd, kilowattHours) => {
    expect(sizeOf(entry(code), lastTradingDay, periodEnd).multiplier).toBe(kilowattHours);
  });
});

describe('a position that cascades', () => {
  const power = (instrument: string, multiplier: string, from: string, to: string, terms: object) =>
    list(oil, {
      instrument,
      underlying: 'POWER',
      multiplier,
      tick: '0.01',
      deliveryPeriod: { from, to },
      ...terms,
    });
  const both = power('BOTH', '146400', '2025-05-01', '2025-06-30', {
    lastTradingDay: '2025-04-01',
    cascades: true,
  });
  const may = power('MAY', '74400', '2025-05-01', '2025-05-31', { lastTradingDay: '2025-05-30' });
  const june = power('JUNE', '72000', '2025-06-01', '2025-06-30', { lastTradingDay: '2025-06-27' });
  const bought = trade('T1', 'BOTH', 'ALPHA-H', 'BRAVO-H', 2, '10');

  it('becomes as many lots of each month at its last close, marked from the trade price', () =>
    given(firms, both, may, june, bought)
      .when(settleAt({ BOTH: '10.5', MAY: '9', JUNE: '12' }))
      .thenPositions({
        'ALPHA-H JUNE': [2, 0],
        'ALPHA-H MAY': [2, 0],
        'BRAVO-H JUNE': [0, 2],
        'BRAVO-H MAY': [0, 2],
      })
      .thenPayments({ ALPHA: '139200', BRAVO: '-139200' })); // 2 × (-1 × 74,400 + 2 × 72,000)

  it('needs no final price of its own', () =>
    given(firms, both, may, june, bought, settleAt({ BOTH: '10', MAY: '10', JUNE: '10' }))
      .when(settleAt({ MAY: '10', JUNE: '10.01' }))
      .thenPayments({ ALPHA: '1440', BRAVO: '-1440' })
      .thenList('instruments', { instrument: 'BOTH' }, [{ status: 'expired' }]));

  it("holds up the close for a month's price", () =>
    given(firms, both, may, june, bought)
      .when(settleAt({ BOTH: '10', MAY: '10' }))
      .thenRefused('price-missing', undefined, { missing: ['JUNE'] }));

  it('holds up the close until its months are listed', () =>
    given(firms, both, may, bought)
      .when(settleAt({ BOTH: '10', MAY: '10' }))
      .thenRefused('months-not-listed', undefined, { multiplier: '146400', inMonths: '74400' }));
});
