import { given } from '@test/given';
import { admit, clockTo, closeAt, deposit, finalPrice, list, market, order, put, trade } from '@test/orders';

const close = closeAt({ FUT: '35000' });
const bought = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000');

describe("a missed margin call's alert", () => {
  const missed = [
    market,
    deposit('ALPHA-H', '10000000', 'clearing-fund'),
    bought,
    close,
    clockTo('15:00:00'),
  ];

  it('stays open through each close that replaces the call', () =>
    given(missed, close)
      .when(close)
      .thenList('alerts', { by: 'ALPHA' }, [
        { about: 'MC-20250401-ALPHA-H', status: 'open', replacedBy: 'MC-20250403-ALPHA-H' },
      ]));

  it('clears when the new call is met', () =>
    given(missed, close)
      .when(deposit('ALPHA-H', '100000000'))
      .thenList('alerts', { by: 'ALPHA' }, [{ status: 'cleared' }]));

  it('clears when no margin is needed any more', () =>
    given(missed, trade('T2', 'FUT', 'BRAVO-H', 'ALPHA-H', 10, '35000'))
      .when(close)
      .thenList('alerts', { by: 'ALPHA' }, [{ status: 'cleared' }]));
});

it('says when it is the clearing house whose payment is late', () =>
  given(market, bought, closeAt({ FUT: '35500' }))
    .when(clockTo('15:00:00'))
    .thenList('alerts', { kind: 'payment-overdue' }, [
      { participant: 'ALPHA', direction: 'receive' },
      { participant: 'BRAVO', direction: 'pay' },
    ]));

it('tells the regulator of a fund that stands at its minimum for want of a stress scenario', () =>
  given(market, bought)
    .when(close)
    .thenList('clearing-funds', {}, [{ fund: 'listed', basis: 'minimum', size: '30000000' }]));

it('shows an exercise and a waiver as soon as they are declared, to their holder alone', () => {
  const declare = (command: string, quantity: number) =>
    order(command, { account: 'ALPHA-H', instrument: 'PUT', quantity }, 'ALPHA');
  return given(
    [admit('ALPHA'), admit('BRAVO'), list(put, { lastTradingDay: '2025-04-01' })],
    trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 5, '500'),
    closeAt({ PUT: '500' }),
    finalPrice('33000'),
  )
    .when(declare('exercise-option', 2), declare('waive-exercise', 1), declare('exercise-option', 1))
    .thenList('exercise-declarations', { by: 'ALPHA' }, [{ date: '2025-04-02', exercised: 3, waived: 1 }])
    .thenList('exercise-declarations', { by: 'BRAVO' }, []);
});
