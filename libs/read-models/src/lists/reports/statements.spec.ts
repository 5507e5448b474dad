import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { sumOf } from '@seisan/kernel';
import { Books } from '@test/books';
import { cashMarket, confirmDvp, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { amend, clockTo, closeAt, deposit, judgement, market, order, trade } from '@test/orders';
import { readJsonLines, ROOT } from '@test/shared';
import { isOnStatement } from './statement-lines';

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

  it('shows a block of trades as it would the same trades sent one by one', () => {
    const trades = [
      ['T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'],
      ['T2', 'FUT', 'CEDAR-H', 'ALPHA-H', 1, '35100'],
      ['T3', 'PUT', 'CEDAR-H', 'ALPHA-H', 2, '400'],
      ['T4', 'PUT', 'CEDAR-H', 'BRAVO-H', 7, '400'],
    ];
    return given(market, order('novate-trades', { trades }), clockTo('18:00:00'))
      .when(
        order('novate-trades', { trades: [['NIGHT', 'PUT', 'ALPHA-H', 'BRAVO-H', 9, '400']] }),
        closeAt({ FUT: '35000', PUT: '400' }),
      )
      .thenCheck(async (books) =>
        expect((await books.list('statements', { by: 'ALPHA' })).slice(1, 5)).toMatchObject([
          { section: 'trades', about: 'FUT', event: 'TradeNovated', count: 2, quantity: '2', amount: '0' },
          { section: 'trades', about: 'PUT', count: 1, quantity: '-2', amount: '800000' },
          { section: 'marks', amount: '100000', balance: '900000' },
          { section: 'closing', balance: '900000' },
        ]),
      );
  });

  it('takes a payment back when its confirmation is reversed', () => {
    const instruction = 'SI-20250402-BRAVO';
    return given(firstDay, order('confirm-settlement', { instruction }))
      .when(
        order('reverse-confirmation', { instruction, ...judgement }),
        closeAt({ FUT: '35120', PUT: '400' }),
      )
      .thenCheck(async (books) =>
        expect((await books.list('statements', { by: 'BRAVO' })).slice(1, 3)).toMatchObject([
          { section: 'payments', event: 'InstructionRevised', amount: '-400000' },
          { section: 'payments', event: 'PaymentConfirmed', amount: '400000' },
        ]),
      );
  });

  it('names the instruction whose surplus prefunding was returned', () =>
    given(cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '2000'), toSettlementDay({ S1: '2000' }))
      .when(
        confirmDvp('BRAVO'),
        confirmDvp('ALPHA:S1', 600),
        clockTo('14:45:00'),
        confirmDvp('ALPHA'),
        closeAt({ S1: '2000' }),
      )
      .thenCheck(async (books) =>
        expect(
          (await books.list('statements', { by: 'BRAVO' })).filter(({ section }) => section === 'payments'),
        ).toMatchObject([
          { about: 'DVP-20250403-BRAVO', amount: '2000000' },
          { about: 'DVP-20250403-BRAVO', amount: '-800000' }, // 400 shares did not come.
        ]),
      ));

  it('is given for each day of a range, and so are the lines of invoices', () =>
    given(firstDay, closeAt({ FUT: '35120', PUT: '400' }))
      .when(
        closeAt({ FUT: '35120', PUT: '400' }),
        order('declare-default', { participant: 'CEDAR', ...judgement }),
        closeAt({ FUT: '35120', PUT: '400' }),
      )
      .thenCheck(async (books) => {
        const daysIn = async (range: object) =>
          (await books.list('statements', { by: 'ALPHA', ...range }))
            .filter(({ section }) => section === 'closing')
            .map(({ date }) => date);
        expect(await daysIn({ from: '2025-04-02', to: '2025-04-03' })).toEqual(['2025-04-02', '2025-04-03']);
        expect(await daysIn({ to: '2025-04-01' })).toEqual(['2025-04-01']);
        await expect(daysIn({ from: '2025-04-02', to: '2025-04-01' })).rejects.toThrow(
          'to must not be before',
        );
      })
      // A defaulter is invoiced as the next day opens: ¥20 for its one lot, and tax.
      .thenList(
        'invoice-lines',
        { from: '2025-04-07' },
        ['20', '2', '0', '22'].map((amount) => ({ amount })),
      )
      .thenList('invoice-lines', { to: '2025-04-04' }, []));

  it.each(readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.jsonl')))(
    'adds up to the yen on every day of %s',
    async (name) => {
      const books = await Books.open();
      for (const line of readJsonLines(join(ROOT, 'examples', name)))
        if (line.command) await books.send(line);
      const lastClosing = new Map<string, string>();
      const faults: object[] = [];
      for (const { date, position } of await books.list('closed-days')) {
        const lines = await books.list('statements', { date });
        lines.forEach((line, place) => {
          const expected = {
            opening: lastClosing.get(line.participant) ?? '0',
            closing: lines[place - 1]?.balance,
          }[line.section as string];
          if (expected !== undefined && line.balance !== expected) faults.push(line);
          if (line.section === 'closing') lastClosing.set(line.participant, line.balance);
        });
        // Every yen in the books is on one statement, and only one.
        const held = (await books.list('balances', { asOf: position })).filter(
          ({ book, asset, owner }) => owner !== 'CCP' && isOnStatement(book, asset),
        );
        const closings = lines.filter(({ section }) => section === 'closing');
        const [inBooks, stated] = [held, closings].map((rows) => sumOf(rows.map(({ amount }) => amount)));
        if (!inBooks.eq(stated)) faults.push({ date, inBooks, stated });
      }
      await books.close();
      expect(faults).toEqual([]);
    },
  );
});
