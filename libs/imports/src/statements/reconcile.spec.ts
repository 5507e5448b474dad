import type { Books } from '@test/books';
import { register } from '@test/cash-orders';
import { given } from '@test/given';
import { importInto } from '@test/importing';
import { closeAt, deposit, judgement, market, order, trade } from '@test/orders';
import { booked, camt053, statementOf } from '@test/statements';

const [ALPHA, BRAVO] = ['SI-20250402-ALPHA', 'SI-20250402-BRAVO'];
const confirm = (instruction: string) => order('confirm-settlement', { instruction });
const close = closeAt({ FUT: '35100' });

/** ¥50m is deposited on the 1st. On the 2nd BRAVO owes 100 points on 2 lots, and ALPHA is owed them. */
const secondDay = [
  market,
  deposit('ALPHA-H', '30000000'),
  deposit('BRAVO-H', '20000000'),
  trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35000'),
  close,
];

const compare = (books: Books, file: string, options?: object) =>
  importInto(books, 'statement', file, options);
const oneDay = (...day: Parameters<typeof statementOf>) => camt053(statementOf(...day));
const openAlerts = async (books: Books) =>
  (await books.list('alerts', { kind: 'reconciliation-break', status: 'open' })).map(
    ({ about }: any) => about,
  );
const explain = (id: string) => order('explain-break', { id, ...judgement });

describe("the bank's camt.053", () => {
  it('agrees with the books as they stood on each of its days, over all its accounts', () =>
    given(secondDay, confirm(BRAVO), close, confirm(ALPHA)).thenCheck(async (books) => {
      const file = camt053(
        statementOf('2025-04-01', 30_000_000, [booked(30_000_000, 'THEIR-OWN-ID')]),
        statementOf('2025-04-01', 20_000_000, [booked(20_000_000)], '2'),
        statementOf('2025-04-02', 50_200_000, [booked(200_000, BRAVO)]),
      );
      expect(await compare(books, file)).toEqual([
        'Compared 2 balances with the books: 2 agreed, 0 did not.',
      ]);
      expect(await openAlerts(books)).toEqual([]);
    }));

  it('lists what is on one side only, and is an alert until it is explained, however often it is sent', () =>
    given(secondDay, confirm(BRAVO), confirm(ALPHA)).thenCheck(async (books) => {
      const id = 'REC-20250402-bank-JPY';
      const file = oneDay('2025-04-02', 50_199_120, [booked(200_000, BRAVO), booked(-880)]);
      await compare(books, file);
      await books.restart();
      expect(await books.list('reconciliations')).toMatchObject([
        {
          ...{ id, status: 'break', inLedger: '50000000', difference: '199120' },
          onlyInStatement: [{ amount: '-880' }],
          onlyInLedger: [{ amount: '-200000', instruction: ALPHA }],
        },
      ]);
      expect(await openAlerts(books)).toEqual([id]);
      expect(await books.list('alerts', { by: 'ALPHA', kind: 'reconciliation-break' })).toEqual([]);

      await books.run([explain(id)]);
      await compare(books, file);
      expect(await openAlerts(books)).toEqual([]);
      expect(await books.list('reconciliations')).toMatchObject([{ status: 'explained', ...judgement }]);
      expect((await books.attempt([explain(id)])).rejection?.code).toBe('unknown-break');
    }));

  it('is a break where equal amounts name different instructions, though the balances agree', () =>
    given(secondDay, confirm(BRAVO)).thenCheck(async (books) => {
      await compare(books, oneDay('2025-04-02', 50_200_000, [booked(200_000, 'SI-20250402-CEDAR')]));
      expect(await books.list('reconciliations')).toMatchObject([{ status: 'break', difference: '0' }]);
    }));

  it('clears a break when the same day is compared again after the books are mended', () =>
    given(secondDay).thenCheck(async (books) => {
      const file = oneDay('2025-04-02', 50_200_000, [booked(200_000, BRAVO)]);
      await compare(books, file);
      await books.run([confirm(BRAVO)]);
      await compare(books, file);
      expect([await openAlerts(books), await books.list('reconciliations')]).toMatchObject([
        [],
        [{ status: 'agreed' }],
      ]);
    }));

  it('matches a payment that reached the books a day late, and does not raise an explained charge again', () =>
    given(secondDay, close, confirm(BRAVO), close).thenCheck(async (books) => {
      await compare(books, oneDay('2025-04-02', 50_199_120, [booked(200_000, BRAVO), booked(-880)]));
      await compare(books, oneDay('2025-04-03', 50_199_120, []));
      await books.run([explain('REC-20250403-bank-JPY')]);
      await compare(books, oneDay('2025-04-04', 50_199_120, []));
      const charge = {
        difference: '-880',
        onlyInStatement: [{ date: '2025-04-02', amount: '-880' }],
        onlyInLedger: [],
      };
      expect(await books.list('reconciliations')).toMatchObject([
        { status: 'break', difference: '199120' },
        charge,
        { ...charge, status: 'explained', explainedIn: 'REC-20250403-bank-JPY', ...judgement },
      ]);
    }));

  it.each([
    [oneDay('2025-04-03', 1, []), 'the open business day is 2025-04-02'],
    [oneDay('2025-04-02', 1, []).replace('CLBD', 'OPBD'), 'no closing booked balance'],
    [camt053(statementOf('2025-04-02', 1, []), statementOf('2025-04-02', 2, [])), 'two closing balances'],
    ['date,ticker,quantity\n2025-04-01,S1,1', 'no column is headed as its issue'],
    ['asset,balance\nJPY,1', 'Give the day of the balances with --date'],
    ['date,asset,balance\n2025-04-01,JPY,1\n2025-04-01,jpy,1', 'Lines 2 and 3 both give JPY'],
    ['単位：百万円\n基準日,残高\n2025/4/1,50', 'states a unit'],
  ])('records nothing from a file that is unclear: %#', (file, cause) =>
    given(secondDay).thenCheck(async (books) => {
      await expect(compare(books, file)).rejects.toThrow(cause);
      expect(await books.list('reconciliations')).toEqual([]);
    }),
  );
});

describe('a table of balances', () => {
  const shares = (asset: string, quantity: number) =>
    order('deposit-collateral', { account: 'ALPHA-H', purpose: 'margin', asset, quantity });
  const history = (underlying: string) =>
    order('record-history', { underlying, closes: [{ date: '2025-03-28', price: '1000' }] });
  const held = [
    market,
    register('S1', { isin: 'JP0000000018' }),
    register('S2'),
    ['S1', 'S2'].map(history),
    shares('S1', 1000),
    shares('S1', 300),
    shares('S2', 500),
  ];

  it("is compared with the bank's book, in the unit that is given", () =>
    given(secondDay).thenCheck(async (books) => {
      expect((await compare(books, '単位：百万円\n基準日,残高\nR7.4.1,50', { unit: 1e6 }))[0]).toContain(
        '1 agreed',
      );
    }));

  it('finds an issue by its ISIN, points to the movement that fits the difference, and misses no issue', () =>
    given(held).thenCheck(async (books) => {
      await compare(books, 'ISIN,数量\nJP0000000018,"1,000"', { date: '2025-04-01' });
      expect(await books.list('reconciliations')).toMatchObject([
        { book: 'depository', asset: 'S1', difference: '-300', onlyInLedger: [{ amount: '300' }] },
        { asset: 'S2', stated: '0', inLedger: '500', status: 'break' },
      ]);
    }));

  it('may give one book, and only some of its issues', () =>
    given(held).thenCheck(async (books) => {
      const report = await compare(
        books,
        'book,asset,balance\ndepository:collateral,S2,500\ndepository:dvp,S2,0',
        { date: '2025-04-01', partial: true },
      );
      expect(report).toEqual(['Compared 2 balances with the books: 2 agreed, 0 did not.']);
    }));
});
