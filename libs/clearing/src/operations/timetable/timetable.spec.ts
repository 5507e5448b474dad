import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Books } from '@test/books';
import { given } from '@test/given';
import { amend, clockTo, closeAt, deposit, market, order, prices, trade } from '@test/orders';
import { readJsonLines, ROOT } from '@test/shared';

const bought = trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000');
const timetabled = amend('run-timetable', true, '2025-04-01');
const advanceTo = (to: string) => order('advance-clock', { to: `${to}:00+09:00` });
const intraday = (FUT: string) => (date: string) =>
  order('record-intraday-prices', { date, prices: [{ instrument: 'FUT', price: FUT }] });
const RUNS = { type: 'TimetabledMarginBegun' };

describe('a close that is late', () => {
  it('raises an alert after 22:00, which the close clears', async () => {
    await given(market, bought).when(clockTo('22:00:00')).thenList('alerts', {}, []);
    await given(market, bought)
      .when(clockTo('22:00:01'))
      .thenList('alerts', {}, [
        { kind: 'close-overdue', status: 'open', deadline: '2025-04-01T22:00:00+09:00' },
      ])
      .thenList('alerts', { by: 'ALPHA' }, []);
    await given(market, bought, clockTo('22:00:01'))
      .when(closeAt({ FUT: '35000' }))
      .thenList('alerts', {}, [{ kind: 'close-overdue', status: 'cleared' }]);
  });

  it('is no alert on a day with nothing open', () =>
    given(market).when(clockTo('23:00:00')).thenList('alerts', {}, []));

  it("puts the next day's deadlines off by as long as it ran after 10:00", () =>
    given(market, bought, advanceTo('2025-04-02T14:30'))
      .when(closeAt({ FUT: '35120' }))
      .thenList('settlement-instructions', {}, [
        {
          participant: 'ALPHA',
          valueDate: '2025-04-02',
          deadline: '2025-04-02T19:15:00+09:00',
          status: 'pending',
        },
        {
          participant: 'BRAVO',
          valueDate: '2025-04-02',
          deadline: '2025-04-02T17:30:00+09:00',
          status: 'pending',
        },
      ])
      .thenList('margin-calls', { account: 'ALPHA-H', purpose: 'margin' }, [
        { deadline: '2025-04-02T15:30:00+09:00' },
      ]));

  it('leaves the day after that its usual deadlines', () =>
    given(market, bought, advanceTo('2025-04-02T14:30'), closeAt({ FUT: '35120' }))
      .when(closeAt({ FUT: '35130' }))
      .thenList('settlement-instructions', { valueDate: '2025-04-03', participant: 'BRAVO' }, [
        { deadline: '2025-04-03T13:00:00+09:00' },
      ]));

  const examples = readdirSync(join(ROOT, 'examples')).filter(
    (name) =>
      name.endsWith('.jsonl') &&
      readJsonLines(join(ROOT, 'examples', name)).some(({ command }) => command === 'close-day'),
  );

  it.each(examples)('issues nothing that is overdue already, at any close of %s', async (name) => {
    const books = await Books.open();
    const overdue: string[] = [];
    let lateCloses = 0;
    for (const line of readJsonLines(join(ROOT, 'examples', name)).filter((each) => each.command)) {
      if (line.command === 'close-day' && !line.refused) {
        const now = new Date(Date.parse(books.today) + 20 * 86_400_000).toISOString();
        const events = await books.rehearse(order('advance-clock', { to: now }), line);
        lateCloses += events.filter(({ type }) => type === 'CloseRanLate').length;
        const issued = new Set(
          events.filter(({ type }) => /Instructed|Called/.test(type)).map(({ data }) => data.id),
        );
        const late = events.filter(({ type, data }) => type.endsWith('Overdue') && issued.has(data.id));
        overdue.push(...late.map(({ data }) => data.id));
      }
      await books.send(line);
    }
    await books.close();
    expect(lateCloses).toBeGreaterThan(0);
    expect(overdue).toEqual([]);
  });
});

describe('the timetable', () => {
  const carried = [market, bought, closeAt({ FUT: '35000' })];

  it('does nothing until it is switched on', () =>
    given(market, bought, prices({ FUT: '35120' }))
      .when(clockTo('21:00:00'))
      .thenList('events', RUNS, [])
      .thenList('closed-days', {}, []));

  it('runs intraday margin once at its time', async () => {
    await given(timetabled, carried).when(clockTo('10:59:59')).thenList('events', RUNS, []);
    await given(timetabled, carried, clockTo('11:00:00'))
      .when(clockTo('12:00:00'))
      .thenList('events', { type: 'IntradayMarginRun' }, [
        {
          at: '2025-04-02T11:00:00+09:00',
          caller: { id: 'system' },
          data: { deadline: '2025-04-02T14:00:00+09:00' },
        },
      ]);
  });

  it('says which price a run waits for, and runs when it comes', async () => {
    const waiting = [timetabled, market, bought, clockTo('11:00:00')];
    await given(waiting)
      .when(clockTo('11:30:00'))
      .thenList('alerts', { status: 'open' }, [
        {
          kind: 'timetable-waiting',
          figures: { step: 'intraday-margin', code: 'price-missing', missing: ['FUT'] },
        },
      ]);
    await given(waiting)
      .when(intraday('35000'))
      .thenList('events', RUNS, [{ data: { occasion: 'scheduled' } }])
      .thenList('alerts', { status: 'open' }, []);
  });

  it('runs margin when a future moves 5%, and again only after 5% more', async () => {
    const morning = [timetabled, carried, clockTo('09:00:00')];
    await given(morning).when(intraday('33260')).thenList('events', RUNS, []);
    // 35,000 × 0.95 = 33,250, and 33,250 × 0.95 = 31,587.5.
    await given(morning, intraday('33250'), intraday('31590'))
      .when(intraday('31580'))
      .thenList('events', RUNS, [
        { data: { occasion: 'emergency', moved: { FUT: '33250' } } },
        { data: { occasion: 'emergency', moved: { FUT: '31580' } } },
      ])
      .thenList('notices', { by: 'CEDAR', kind: 'emergency-margin' }, [{}, {}]);
  });

  it('holds a move made before the market opens until then', async () => {
    await given(timetabled, carried).when(intraday('37000')).thenList('events', RUNS, []);
    await given(timetabled, carried, intraday('37000'))
      .when(clockTo('08:45:00'))
      .thenList('events', RUNS, [{}]);
  });

  it('closes at its time, or as soon after as it has its prices', async () => {
    await given(timetabled, market, bought, prices({ FUT: '35120' }))
      .when(clockTo('19:30:00'))
      .thenPayments({ ALPHA: '1200000', BRAVO: '-1200000' }); // 120 × 1,000 × 10
    await given(timetabled, market, bought, clockTo('20:00:00'))
      .when(deposit('ALPHA-H', '1'))
      .thenList('alerts', { status: 'open' }, [{ figures: { step: 'close', missing: ['FUT'] } }])
      .thenCheck(async (books) => {
        await books.run(prices({ FUT: '35120' }));
        expect(books.today).toBe('2025-04-02');
        expect(await books.list('alerts', { status: 'open' })).toEqual([]);
      });
  });
});
