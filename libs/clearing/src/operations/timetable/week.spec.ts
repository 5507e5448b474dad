import { Books } from '@test/books';
import { amend, deposit, market, order, prices, trade } from '@test/orders';
import { paymentsOf } from '@test/tables';

/** Monday 28 April to Friday 2 May 2025. The Tuesday is a holiday, on which index futures trade. */
it('takes a live ledger through a week with no operator command but the confirmations', async () => {
  let now = Date.parse('2025-04-28T08:00:00+09:00');
  const books = await Books.open({ live: true, clock: () => now });

  /** The ledger sees every quarter of an hour go by. */
  async function until(time: string) {
    for (const end = Date.parse(`2025-${time}+09:00`); now < end;) {
      now = Math.min(now + 900_000, end);
      await books.sequencer.inspect(() => undefined);
    }
  }

  let trades = 0;
  const alphaBuys = (lots: number, price: string) =>
    books.run(trade(`T${++trades}`, 'FUT', 'ALPHA-H', 'BRAVO-H', lots, price));
  const intraday = (price: string) =>
    books.run(order('record-intraday-prices', { date: books.today, prices: [{ instrument: 'FUT', price }] }));

  async function confirmPayments() {
    const due = await books.list('settlement-instructions', { valueDate: books.today });
    await books.run(due.map(({ id }) => order('confirm-settlement', { instruction: id })));
    return paymentsOf(due);
  }

  await books.run(
    market,
    amend('run-timetable', true, '2025-04-28'),
    ['ALPHA-H', 'BRAVO-H', 'CEDAR-H'].map((id) => [
      deposit(id, '900000000'),
      deposit(id, '10000000', 'clearing-fund'),
    ]),
  );
  const goneLive = books.sequencer.position;

  await until('04-28T10:00');
  await alphaBuys(10, '35000');
  await intraday('35050');
  await until('04-28T17:30');
  await alphaBuys(2, '35200');
  await books.run(prices({ FUT: '35100' }));
  await until('04-29T10:00');
  await alphaBuys(3, '35300');

  await until('04-30T10:00');
  // Monday's day trade alone: 100 × 10 × 1,000.
  expect(await confirmPayments()).toEqual({ ALPHA: '1000000', BRAVO: '-1000000' });

  // Wednesday's prices come at 23:00, in two parts.
  await until('04-30T23:00');
  expect(await books.list('alerts', { status: 'open', search: 'CCP', searchBy: 'participant' })).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ kind: 'close-overdue' }),
      expect.objectContaining({
        kind: 'timetable-waiting',
        figures: expect.objectContaining({ missing: ['FUT'] }),
      }),
    ]),
  );
  await alphaBuys(1, '35500');
  await books.run(prices({ FUT: '35400' }));
  await until('04-30T23:00:05');
  await books.run(prices({ PUT: '300' }));
  await until('04-30T23:00:06');
  await until('04-30T23:00:15');
  expect(books.today).toBe('2025-04-30');
  await until('04-30T23:00:16');
  await books.restart();

  await until('05-01T10:00');
  // (300 × 10 + 200 × 2 + 100 × 3) × 1,000: the night and the holiday trade count for Wednesday.
  expect(await confirmPayments()).toEqual({ ALPHA: '3700000', BRAVO: '-3700000' });
  await until('05-01T13:00');
  await intraday('33500');
  await until('05-01T16:00');
  await books.run(prices({ FUT: '33600' }));

  await until('05-02T10:00');
  // -(1,800 × 15 + 1,900 × 1) × 1,000.
  expect(await confirmPayments()).toEqual({ ALPHA: '-28900000', BRAVO: '28900000' });
  await books.run(prices({ FUT: '33600' }));
  await until('05-03T06:00');

  const bySystem = async (type: string) =>
    (await books.list('events', { type, from: goneLive })).map(
      ({ at, caller }) => `${at.slice(5, 19)} ${caller.id}`,
    );
  expect(await bySystem('DayClosed')).toEqual([
    '04-28T19:30:00 system',
    '04-30T23:00:16 system',
    '05-01T19:30:00 system',
    '05-02T19:30:00 system',
  ]);
  expect(await bySystem('IntradayMarginRun')).toEqual(
    ['04-28T11:00', '04-30T11:00', '05-01T11:00', '05-01T13:15', '05-02T11:00'].map(
      (at) => `${at}:00 system`,
    ),
  );
  expect(books.today).toBe('2025-05-07');
  const alerts = (await books.list('alerts')).filter(({ kind }) => kind !== 'controls-off');
  expect(alerts.map(({ kind, status }) => `${kind} ${status}`)).toEqual([
    'close-overdue cleared',
    'timetable-waiting cleared',
  ]);
  await books.close();
});
