import { given } from '@test/given';
import { admit, clockTo, closeAt, closeDay, finalPrice, future, list, order, put, trade } from '@test/orders';

const firms = [admit('ALPHA'), admit('BRAVO'), admit('CEDAR')];
const lastTradingDay = '2025-04-01';

/** On the exercise day, ALPHA holds 10 puts struck at 34,000; BRAVO has written 7 and CEDAR 3. */
const written = [
  firms,
  list(put, { lastTradingDay }),
  trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 7, '100'),
  trade('T2', 'PUT', 'ALPHA-H', 'CEDAR-H', 3, '100'),
];
const exerciseDay = [written, closeAt({ PUT: '100' })];
const declare = (command: string, quantity: number) =>
  order(command, { account: 'ALPHA-H', instrument: 'PUT', quantity }, 'ALPHA');

describe('index options at expiry (SEC-73-28 to 73-30)', () => {
  it('exercises what is in the money, and pays the difference', () =>
    given(exerciseDay, finalPrice('32737.29'))
      .when(closeDay)
      .thenPayments({ ALPHA: '12627100', BRAVO: '-8838970', CEDAR: '-3788130' }) // 1,262.71 × 1,000 a lot
      .thenPositions({})
      .thenList('instruments', {}, [{ status: 'expired' }]));

  it('exercises a call on the other side of the strike', () =>
    given(
      firms,
      list(put, { right: 'call', lastTradingDay }),
      trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '100'),
    )
      .when(closeAt({ PUT: '100' }), finalPrice('34000.01'), closeDay)
      .thenPayments({ ALPHA: '10', BRAVO: '-10' }));

  it('lets an option at the money lapse', () =>
    given(exerciseDay, finalPrice('34000'))
      .when(closeDay)
      .thenPayments({})
      .thenPositions({})
      .thenList('exercises', {}, []));

  it('assigns what is not waived pro rata, the odd lot to the largest remainder', () =>
    // 6 lots: 4.2 and 1.8.
    given(exerciseDay, declare('waive-exercise', 4), finalPrice('33900'), declare('exercise-option', 1))
      .when(closeDay)
      .thenList('exercises', {}, [
        { account: 'ALPHA-H', kind: 'exercise', quantity: 6, amount: '600000' },
        { account: 'BRAVO-H', kind: 'assignment', quantity: 4, amount: '400000' },
        { account: 'CEDAR-H', kind: 'assignment', quantity: 2, amount: '200000' },
      ])
      .thenList('events', { type: 'OptionExercised' }, [{ data: { automatic: 5 } }]));

  it('refuses an exercise unless in the money', async () => {
    await given(exerciseDay, finalPrice('33999.99')).when(declare('exercise-option', 1)).thenAccepted();
    await given(exerciseDay, finalPrice('34000'))
      .when(declare('exercise-option', 1))
      .thenRefused('option-not-in-the-money', 'SEC-73-28', { strike: '34000', finalPrice: '34000' });
    await given(exerciseDay).when(declare('exercise-option', 1)).thenRefused('final-price-missing');
  });

  it('is European', () =>
    given(written)
      .when(declare('exercise-option', 1))
      .thenRefused('not-the-exercise-day', 'SEC-73-28', { exerciseDay: '2025-04-02' }));

  it('takes declarations up to the cut-off', async () => {
    await given(exerciseDay, clockTo('16:15:00')).when(declare('waive-exercise', 1)).thenAccepted();
    await given(exerciseDay, clockTo('16:15:01'))
      .when(declare('waive-exercise', 1))
      .thenRefused('exercise-cut-off-passed');
  });

  it('counts each lot in one declaration only', () =>
    given(exerciseDay, finalPrice('33000'), declare('exercise-option', 8))
      .when(declare('waive-exercise', 3))
      .thenRefused('declaration-exceeds-position', 'SEC-73-28', { undeclared: 2 }));

  it('keeps declared lots from being closed out', () =>
    given(
      written,
      trade('T3', 'PUT', 'BRAVO-H', 'ALPHA-H', 5, '100'),
      closeAt({ PUT: '100' }),
      declare('waive-exercise', 8),
    )
      .when(declare('close-out', 3))
      .thenRefused('close-out-exceeds-position', 'SEC-73-26', { long: 2 }));

  it('does not close without the final price', () =>
    given(exerciseDay)
      .when(closeDay)
      .thenRefused('price-missing', undefined, { missing: ['the final price of NK225'] }));
});

describe('final settlement of futures (SEC-73-24)', () => {
  it('pays the final price less the last settlement price, and releases the margin', () =>
    given(
      firms,
      list(future, { multiplier: '100', lastTradingDay }),
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 5, '34000'),
    )
      .when(closeAt({ FUT: '34620' }), finalPrice('32737.29'), closeDay)
      .thenPayments({ ALPHA: '-941355', BRAVO: '941355' }) // 1,882.71 × 100 × 5
      .thenPositions({})
      .thenList('margin-balances', { account: 'ALPHA-H' }, [{ requirement: '0' }]));

  it('instructs whole yen that still cancel when the multiplier leaves fractions', () =>
    // 0.26 × 10 = ¥2.6 a lot: exactly 2.6, 2.6 and -5.2.
    given(
      firms,
      list(future, { multiplier: '10', lastTradingDay }),
      trade('T1', 'FUT', 'ALPHA-H', 'CEDAR-H', 1, '34000'),
      trade('T2', 'FUT', 'BRAVO-H', 'CEDAR-H', 1, '34000'),
    )
      .when(closeAt({ FUT: '34000' }), finalPrice('34000.26'), closeDay)
      .thenPayments({ ALPHA: '3', BRAVO: '2', CEDAR: '-5' })
      .thenList('balances', { book: 'rounding' }, [
        { amount: '-0.4' },
        { amount: '0.6' },
        { amount: '-0.2' },
      ]));
});
