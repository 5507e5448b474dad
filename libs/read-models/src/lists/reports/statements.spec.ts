import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Books } from '@test/books';
import { given } from '@test/given';
import { amend, closeAt, deposit, market, order, trade } from '@test/orders';
import { readJsonLines, ROOT } from '@test/shared';

describe('a daily statement', () => {
  const firstDay = [
    amend(
      'fee-schedule',
      { rates: [{ name: 'Lots', activity: 'trade', perLot: '20' }], monthly: [] },
      '2025-04-01',
    ),
    market,
    deposit('ALPHA-H', '5000000'),
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
    trade('T2', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35100'),
    trade('T3', 'PUT', 'ALPHA-H', 'CEDAR-H', 1, '400'),
    closeAt({ FUT: '35120', PUT: '400' }),
  ];

  it('leads from the opening balance to the closing one, and then shows the calls', () =>
    given(firstDay)
      .when(deposit('ALPHA-H', '1'))
      .thenList('statements', { by: 'ALPHA' }, [
        { date: '2025-04-01', section: 'opening', balance: '0' },
        { section: 'trades', about: 'FUT', count: 2, quantity: '5', amount: '0' },
        { section: 'trades', about: 'PUT', quantity: '1', amount: '-400000' },
        { section: 'marks', about: 'FUT', amount: '400000' }, // (120 × 3 + 20 × 2) × 1,000
        { section: 'fees', amount: '-120' },
        { section: 'collateral', amount: '5000000', balance: '4999880' },
        { section: 'closing', balance: '4999880' },
        { section: 'calls', about: 'MC-20250401-ALPHA-H' },
        { section: 'calls', about: 'FC-20250401-ALPHA-H', amount: '-10000000' },
      ]));

  it('opens where the day before closed, and shows a payment as it is made', () =>
    given(firstDay, order('confirm-settlement', { instruction: 'SI-20250402-BRAVO' }))
      .when(closeAt({ FUT: '35120', PUT: '400' }))
      .thenCheck(async (books) =>
        expect((await books.list('statements', { participant: 'BRAVO' })).slice(0, 3)).toMatchObject([
          { date: '2025-04-02', section: 'opening', balance: '-400100' },
          { section: 'payments', about: 'SI-20250402-BRAVO', amount: '400000' },
          { section: 'closing', balance: '-100' },
        ]),
      )
      .thenList('statements', { by: 'ALPHA', participant: 'BRAVO' }, []));

  it.each(readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.jsonl')))(
    'adds up to the yen on every day of %s',
    async (name) => {
      const books = await Books.open();
      for (const line of readJsonLines(join(ROOT, 'examples', name)))
        if (line.command) await books.send(line);
      const lastClosing = new Map<string, string>();
      const faults: object[] = [];
      for (const { date } of await books.list('closed-days')) {
        const lines = await books.list('statements', { date });
        lines.forEach((line, place) => {
          const expected = {
            opening: lastClosing.get(line.participant) ?? '0',
            closing: lines[place - 1]?.balance,
          }[line.section as string];
          if (expected !== undefined && line.balance !== expected) faults.push(line);
          if (line.section === 'closing') lastClosing.set(line.participant, line.balance);
        });
      }
      await books.close();
      expect(faults).toEqual([]);
    },
  );
});
