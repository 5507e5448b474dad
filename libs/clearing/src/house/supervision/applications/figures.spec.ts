import { given } from '@test/given';
import { apply, approve, closeDays } from '@test/membership';
import { admit, amend, closeDay, deposit } from '@test/orders';

describe('the commodity fee (COM-4)', () => {
  const approved = [apply('DELTA', { qualifications: ['energy'] }), approve('DELTA', '2025-04-03')];

  it('is not charged for a change of scope', () =>
    given(
      admit('DELTA', { qualifications: ['energy'] }),
      apply('DELTA', { qualifications: ['energy'], scope: 'agency' }),
    )
      .when(approve('DELTA', '2025-04-03'), closeDay)
      .thenPayments({})
      .thenList('events', { type: 'QualificationFeeCharged' }, []));

  it('has its tax truncated to the yen', () =>
    given(amend('commodity-qualification-fee', { amount: '1000009', taxRate: '10' }, '2025-04-01'), approved)
      .when(closeDay)
      .thenPayments({ DELTA: '-1100009' })); // 100,000.9

  it('is given back with its tax when the application lapses', () =>
    given(approved, deposit('DELTA-H', '10000000', 'clearing-fund'))
      .when(closeDays(2))
      .thenList('events', { type: 'QualificationFeeRefunded' }, [
        { data: { amount: '1000000', tax: '100000' } },
      ])
      .thenList('balances', { book: 'consumption-tax' }, []));
});
