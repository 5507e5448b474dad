import { Books } from '@test/books';
import { eventually } from '@test/eventually';
import { given } from '@test/given';
import { closeAt, closeDay, judgement, market, order, trade } from '@test/orders';

const bought = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000');
const advanceTo = (to: string) => order('advance-clock', { to });
const closure = (date: string) => order('declare-closure', { date, ...judgement });

describe('the business day', () => {
  it('closes into 08:00 on the next one', () =>
    given()
      .startingAt('2025-04-04T08:00:00+09:00')
      .when(closeDay)
      .thenEvents(
        ['DayClosing', { date: '2025-04-04' }],
        ['DayClosed', { date: '2025-04-04', nextDate: '2025-04-07' }],
        ['ClockAdvanced', { to: '2025-04-07T08:00:00+09:00' }],
        ['DayOpened', { date: '2025-04-07' }],
      )
      .thenList('ledger', { asOf: 2 }, [{ businessDate: '2025-04-04', status: 'closing' }])
      .thenList('ledger', {}, [{ businessDate: '2025-04-07', status: 'open' }]));

  it('closes once', () =>
    given(closeDay)
      .when(closeDay('2025-04-01'))
      .thenRefused('not-the-open-day', undefined, { businessDate: '2025-04-02' }));

  it('skips a declared closure (SEC-4(2))', () =>
    given(market, closure('2025-04-02'), bought)
      .when(closeAt({ FUT: '35010' }))
      .thenList('settlement-instructions', { participant: 'ALPHA' }, [{ valueDate: '2025-04-03' }]));

  it.each([
    ['2025-04-01', 'closure-not-in-advance'],
    ['2025-04-05', 'not-a-business-day'],
  ])('refuses a closure on %s as %s', (date, code) => given().when(closure(date)).thenRefused(code, 'SEC-4'));

  it('passes without a close while nothing is open, and waits for one otherwise', async () => {
    const saturday = advanceTo('2025-04-05T09:00:00+09:00');
    await given(market)
      .when(saturday)
      .thenList('ledger', {}, [{ businessDate: '2025-04-07' }]);
    await given(market, bought)
      .when(saturday)
      .thenList('ledger', {}, [{ businessDate: '2025-04-01' }]);
  });

  it('has a simulated clock that only goes forward', () =>
    given().when(advanceTo('2025-03-31T22:59:59Z')).thenRefused('clock-cannot-go-back'));
});

describe('a live ledger', () => {
  let now: string;
  let books: Books;

  beforeEach(async () => {
    now = '2025-04-01T16:00:00+09:00';
    books = await Books.open({ live: true, clock: () => Date.parse(now) });
    await books.run(market, bought, closeAt({ FUT: '35010' }));
  });
  afterEach(() => books.close());

  it('cannot be moved, nor close a day that has not begun', async () => {
    expect((await books.attempt(advanceTo('2025-04-02T08:00:00+09:00'))).rejection?.code).toBe(
      'clock-is-live',
    );
    expect((await books.attempt(closeAt({ FUT: '35010' }))).rejection?.code).toBe('day-not-begun');
  });

  it('notices a missed deadline with no command to prompt it', async () => {
    const { position } = books.sequencer;
    now = '2025-04-02T13:00:01+09:00';
    await eventually(() => expect(books.sequencer.position).toBeGreaterThan(position));
    expect(await books.list('events', { type: 'PaymentOverdue' })).toMatchObject([
      { data: { participant: 'BRAVO' }, caller: { id: 'system' }, at: now },
    ]);
  });
});
