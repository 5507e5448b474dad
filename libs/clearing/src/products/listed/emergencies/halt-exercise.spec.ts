import { given } from '@test/given';
import { decide, firms } from '@test/listed';
import { closeAt, closeDay, finalPrice, list, order, put, trade } from '@test/orders';

const halt = (scope: object = {}) => decide('halt-exercise', scope);
const resume = decide('resume-exercise', {});
const declare = (command: string) => order(command, { account: 'ALPHA-H', instrument: 'PUT', quantity: 1 });

/** ALPHA holds two 34,000 puts on their exercise day, 1,000 points in the money. */
const exerciseDay = [
  [firms, list(put, { lastTradingDay: '2025-04-01' }), list(put, { instrument: 'LATER' })],
  [
    trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 2, '900'),
    closeAt({ PUT: '1000' }, '33000'),
    finalPrice('33000'),
  ],
];

describe('a halt of exercise (SEC-81(2))', () => {
  it('refuses declarations, and all participants are told', () =>
    given(exerciseDay, halt({ underlying: 'NK225' }))
      .when(declare('exercise-option'))
      .thenRefused('exercise-halted', 'SEC-81')
      .thenList('instruments', {}, [{ halted: true }, { halted: true }])
      .thenList('notices', { kind: 'exercise-halted' }, [{ to: 'ALPHA' }, { to: 'BRAVO' }, { to: 'CEDAR' }]));

  it('may be of one series', () =>
    given(exerciseDay, halt({ instrument: 'LATER' }))
      .when(declare('exercise-option'))
      .thenAccepted());

  it('lasts until it is resumed', () =>
    given(exerciseDay, halt(), resume)
      .when(declare('exercise-option'))
      .thenAccepted()
      .thenList('emergencies', {}, [{ power: 'exercise-halted' }, { power: 'exercise-resumed' }])
      .thenCheck(async (books) => {
        expect((await books.list('instruments')).map(({ halted }) => halted)).toEqual([undefined, undefined]);
      }));

  it('leaves waivers, and the exercise at expiry that needs no declaration', () =>
    given(exerciseDay, halt())
      .when(declare('waive-exercise'), closeDay)
      .thenPayments({ ALPHA: '1000000', BRAVO: '-1000000' })); // 1,000 × 1,000 × 1

  it('is refused if it would change nothing', async () => {
    await given(exerciseDay, halt()).when(halt()).thenRefused('nothing-to-halt');
    await given(exerciseDay).when(resume).thenRefused('exercise-not-halted');
  });
});
