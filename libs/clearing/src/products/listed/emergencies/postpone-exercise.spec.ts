import { given } from '@test/given';
import { decide, firms, jgb, jgbCall } from '@test/listed';
import { closeAt, finalPrice, list, order, put, trade } from '@test/orders';

const postpone = (date: string, to: string) => decide('postpone-exercise', { date, to });
const declare = (command: string) => order(command, { account: 'ALPHA-H', instrument: 'PUT', quantity: 1 });

/** ALPHA holds two 34,000 puts, to be exercised on 2 April. */
const exerciseDay = [
  [firms, list(put, { lastTradingDay: '2025-04-01' })],
  [trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 2, '900'), closeAt({ PUT: '1000' }, '33000')],
];
const postponed = [exerciseDay, declare('waive-exercise'), postpone('2025-04-02', '2025-04-04')];
const quietClose = closeAt({}, '33000');

describe('a postponed exercise day (SEC-81(2))', () => {
  it('keeps the positions open and margined, and takes no declaration meanwhile', () =>
    given(postponed, quietClose, finalPrice('33000'))
      .when(declare('exercise-option'))
      .thenRefused('not-the-exercise-day', undefined, { exerciseDay: '2025-04-04' })
      .thenPositions({ 'ALPHA-H PUT': [2, 0], 'BRAVO-H PUT': [0, 2] })
      .thenList('instruments', {}, [{ status: 'listed', postponedTo: '2025-04-04' }])
      // A 12% fall takes the put from 1,000 to 4,960 points in the money.
      .thenList('margin-balances', { account: 'BRAVO-H' }, [
        { requirement: expect.stringMatching(/^992000[01]$/) },
      ]));

  it('exercises on the new day, without the waiver made for the old one', () =>
    given(postponed, quietClose, quietClose, finalPrice('32737.29'))
      .when(quietClose)
      .thenPayments({ ALPHA: '2525420', BRAVO: '-2525420' }) // (34,000 - 32,737.29) × 1,000 × 2
      .thenPositions({}));

  it('does not reopen trading', () =>
    given(postponed)
      .when(trade('T2', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '900'))
      .thenRefused('trading-has-ended'));

  it('is of a day on which something is exercised, and to a later one', async () => {
    await given(exerciseDay)
      .when(postpone('2025-04-03', '2025-04-04'))
      .thenRefused('not-the-exercise-day', 'SEC-81');
    await given(exerciseDay).when(postpone('2025-04-02', '2025-04-02')).thenRefused('date-too-early');
  });

  it('of an option on a future goes no further than that future trades', async () => {
    const options = [
      firms,
      list(jgb, { lastTradingDay: '2025-06-13' }),
      list(jgbCall, { lastTradingDay: '2025-05-30' }),
    ];
    await given(options).when(postpone('2025-05-30', '2025-06-13')).thenAccepted();
    await given(options)
      .when(postpone('2025-05-30', '2025-06-16'))
      .thenRefused('trading-has-ended', 'SEC-81');
  });
});
