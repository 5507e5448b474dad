import { Books } from '@test/books';
import { amend, closeAt, judgement, market, order, trade } from '@test/orders';

const HOUR_MS = 3_600_000;
const START = '2025-04-01T10:00:00+09:00';

describe("a live ledger and its host's clock", () => {
  let [hostMs, realMs] = [0, 0];
  let books: Books;
  let trades = 0;

  const pass = (hours: number) =>
    void ([hostMs, realMs] = [hostMs + hours * HOUR_MS, realMs + hours * HOUR_MS]);
  const jumpTo = (time: string) => void (hostMs = Date.parse(time));
  const accept = (time: string) => order('accept-clock', { time, ...judgement });
  /** Any request lets the ledger look at the time. */
  const now = () => books.sequencer.inspect((_state, time) => time);
  const alerts = async () => (await now()) && books.list('alerts', { kind: 'clock-jumped' });

  async function timeOfATrade() {
    await books.run(trade(`T${++trades}`, 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'));
    return (await books.list('events', { type: 'TradeNovated' })).at(-1).at;
  }

  beforeEach(async () => {
    jumpTo(START);
    books = await Books.open({ live: true, clock: () => hostMs, monotonic: () => realMs });
    await books.run(market);
  });
  afterEach(() => books.close());

  it('keeps its date through a jump of a year, and goes on by real time', async () => {
    jumpTo('2026-04-01T10:00:00+09:00');
    expect(await alerts()).toMatchObject([{ status: 'open', figures: { to: '2026-04-01T10:00:00+09:00' } }]);
    pass(2);
    expect(await now()).toBe('2025-04-01T12:00:00+09:00');
    pass(24);
    await now();
    expect(books.today).toBe('2025-04-01');
    expect((await books.attempt(closeAt({}))).rejection?.code).toBe('clock-jumped');

    jumpTo('2025-04-02T12:00:05+09:00');
    expect(await alerts()).toMatchObject([{ status: 'cleared' }]);
    expect(books.today).toBe('2025-04-02');
  });

  it('does not take a restart for acceptance', async () => {
    jumpTo('2025-04-03T10:00:00+09:00');
    await now();
    await books.restart();
    expect(await alerts()).toMatchObject([{ status: 'open' }]);
    expect(books.today).toBe('2025-04-01');
  });

  it('moves on once an operator names the time and accepts it, even if it then restarts at once', async () => {
    expect((await books.attempt(accept(START))).rejection?.code).toBe('clock-not-in-doubt');
    jumpTo('2025-06-02T10:00:00+09:00');
    expect((await books.attempt(accept('2025-04-01T10:00:00+09:00'))).rejection?.code).toBe('clock-differs');
    await books.run(accept('2025-06-02T10:10:00+09:00'));
    await books.restart();
    expect(await alerts()).toMatchObject([{ status: 'cleared' }]);
    expect(books.today).toBe('2025-06-02');
  });

  it('believes a start after 13 days, but not after 15', async () => {
    for (const [time, today] of [
      ['2025-04-14T10:00:00+09:00', '2025-04-14'],
      ['2025-04-29T10:00:00+09:00', '2025-04-14'],
    ]) {
      await books.sequencer.close();
      jumpTo(time);
      await books.start();
      await now();
      expect(books.today).toBe(today);
    }
  });

  it('stands still through a small step back, and across a restart', async () => {
    expect(await timeOfATrade()).toBe(START);
    jumpTo('2025-04-01T09:40:00+09:00');
    expect(await timeOfATrade()).toBe(START);
    await books.restart();
    expect(await timeOfATrade()).toBe(START);
    pass(1);
    expect(await timeOfATrade()).toBe('2025-04-01T10:40:00+09:00');
    expect(await alerts()).toEqual([]);
  });

  it('never puts a trade before its predecessor, even once a step back of 27 hours is accepted', async () => {
    jumpTo('2025-03-31T07:00:00+09:00');
    pass(1);
    expect(await timeOfATrade()).toBe('2025-04-01T11:00:00+09:00');
    await books.run(accept('2025-03-31T08:00:00+09:00'));
    pass(1);
    expect(await timeOfATrade()).toBe('2025-04-01T11:00:00+09:00');
    await books.restart();
    expect(await alerts()).toMatchObject([{ status: 'cleared' }]);
  });

  it('takes its limit from `clock-limits`', async () => {
    await books.run(amend('clock-limits', { jumpMinutes: 5, downtimeDays: 1 }, '2025-04-01'));
    jumpTo('2025-04-01T10:05:00+09:00');
    expect(await alerts()).toEqual([]);
    jumpTo('2025-04-01T10:10:01+09:00');
    expect(await alerts()).toMatchObject([{ status: 'open' }]);
  });
});
