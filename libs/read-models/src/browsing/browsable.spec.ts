import { join } from 'node:path';
import { declare, openAuction } from '@test/auctions';
import { Books, callerFor } from '@test/books';
import { given } from '@test/given';
import { closeAt, future, list, market, trade } from '@test/orders';
import Database from 'better-sqlite3';
import { LISTS, Projector, Reader } from '..';
import { writeCursor } from '../cursor';
import { columnsOf } from './columns';
import { rankOf } from './order';

let books: Books;

beforeAll(async () => {
  books = await Books.open();
  await books.run(
    market,
    ['FUT-B', 'FUT-A', 'GOLD'].map((instrument) => list(future, { instrument })),
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000'),
    trade('T2', 'FUT', 'CEDAR-H', 'BRAVO-H', 1, '35000'),
    ['35090', '35190', '35180'].map((FUT) => closeAt({ FUT })),
  );
  const projector = await Projector.open(join(books.directory, 'read-models.db'), 'test', books.journal);
  for await (const page of books.journal.read(0)) projector.project(page);
  projector.close();
});
afterAll(() => books.close());

const column = async (name: string, query: object, field: string) =>
  (await books.list(name, query)).map((item) => item[field]);

/** Two items at a time, as a client would follow `next`. */
function paged(name: string, filters: any, db: any = join(books.directory, 'read-models.db')) {
  const reader = new Reader(db);
  const items: any[] = [];
  for (let cursor: string | null | undefined; cursor !== null;) {
    const page: any = reader.list({ list: name, caller: callerFor(), filters, limit: 2, cursor });
    items.push(...page.items);
    cursor = page.next;
  }
  reader.close();
  return items;
}

it('takes both ends of a range of dates, in a view and in a report', async () => {
  const range = { from: '2025-04-02', to: '2025-04-03' };
  expect(await column('prices', range, 'price')).toEqual(['35190', '35180']);
  expect(await column('daily-reports', { ...range, by: 'ALPHA' }, 'date')).toEqual([
    '2025-04-02',
    '2025-04-03',
  ]);
  expect(await column('settlement-instructions', { to: '2025-04-02', by: 'ALPHA' }, 'amount')).toEqual([
    '900000',
  ]);
});

it('counts the whole of the last day where a list has times', async () => {
  const deadlines = await column(
    'margin-calls',
    { from: '2025-04-02', to: '2025-04-02', account: 'ALPHA-H', purpose: 'margin' },
    'deadline',
  );
  expect(deadlines).toEqual(['2025-04-02T11:00:00+09:00']);
});

it('refuses a range that ends before it starts', () =>
  expect(books.list('prices', { from: '2025-04-03', to: '2025-04-02' })).rejects.toThrow(
    'to must not be before 2025-04-03',
  ));

it('keeps `from` and `to` for the parties of a give-up', () => {
  const { from, fromDate } = LISTS.get('give-ups')!.filters;
  expect([from!.accepts('ALPHA-H'), fromDate!.accepts('2025-04-01')]).toEqual([true, true]);
});

it('searches by prefix, with no character as a wildcard', async () => {
  expect(await column('instruments', { search: 'FUT-' }, 'instrument')).toEqual(['FUT-A', 'FUT-B']);
  expect(await column('instruments', { search: 'F%' }, 'instrument')).toEqual([]);
  expect(await column('positions', { search: 'CE', searchBy: 'account' }, 'long')).toEqual([1]);
  expect(await column('positions', { search: 'CE', searchBy: 'account', by: 'ALPHA' }, 'long')).toEqual([]);
});

it('sorts amounts as numbers, across pages', () => {
  // Moves of 90, 100 and -10 on 10, 11 and 1 lots of ¥1,000 a point.
  expect(
    paged('settlement-instructions', { sort: '-amount' }).map(({ amount }) => Number(amount) / 1000),
  ).toEqual([1100, 1000, 990, 900, 110, 100, 100, 90, 10]);
});

it.each(['margin-calls', 'positions', 'instruments', 'prices', 'accounts'])(
  'pages %s whole in every order that it offers',
  (name) => {
    const asText = (items: object[]) => items.map((item) => JSON.stringify(item)).sort();
    const all = asText(paged(name, {}));
    expect(all.length).toBeGreaterThan(2);
    for (const sort of LISTS.get(name)!.filters.sort!.schema.enum as string[])
      expect(asText(paged(name, { sort }))).toEqual(all);
  },
);

it('sorts a hash as text, and a decimal or a count as a number', () => {
  const kinds = (name: string) => Object.fromEntries(columnsOf(LISTS.get(name)!).sortable);
  expect(kinds('checkpoints')).toMatchObject({ hash: false, position: true });
  expect(kinds('invoices')).toMatchObject({ month: false, total: true, taxRate: true, participant: false });
});

it('keeps a cursor short when the list is sorted by a long text', () => {
  const order = { field: 'reason', isNumber: false, isDescending: false };
  const after = JSON.stringify(rankOf(order, '2025-04-01', { reason: '障害'.repeat(500) }));
  const cursor = writeCursor(LISTS.get('closures')!, { position: 1, filters: { sort: 'reason' }, after });
  expect(cursor.length).toBeLessThan(2000);
});

it('shows a bidder the same auctions however it asks for them', () =>
  given(market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000'), closeAt({ FUT: '35000' }))
    .when(declare('ALPHA'))
    .thenCheck(async (ledger) => {
      await openAuction(ledger, 'open-position-auction', { service: 'index' });
      const plain = await ledger.list('auctions', { by: 'BRAVO' });
      expect(plain).toMatchObject([{ bidders: ['BRAVO'] }]);
      for (const query of [
        { sort: '-auction' },
        { sort: 'closesAt' },
        { search: 'AU' },
        { from: '2025-04-01' },
      ]) {
        expect(await ledger.list('auctions', { by: 'BRAVO', ...query })).toEqual(plain);
        expect(await ledger.list('auctions', { by: 'ALPHA', ...query })).toEqual([]);
      }
    }));

it.each([
  ['instruments', { search: 'FUT' }],
  ['instruments', { sort: '-instrument' }],
  ['prices', { from: '2025-04-02' }],
  ['margin-calls', { sort: '-deadline' }],
  ['settlement-instructions', { direction: 'pay' }],
  ['settlement-instructions', { status: 'overdue' }],
  ['settlement-instructions', { search: 'ALPHA', searchBy: 'participant' }],
])('reads %s with %j along an index, sorting nothing', (name, filters) => {
  const statements: string[] = [];
  const file = join(books.directory, 'read-models.db');
  paged(
    name,
    filters,
    new Database(file, { readonly: true, verbose: (sql) => void statements.push(String(sql)) }),
  );
  const db = new Database(file, { readonly: true });
  const plans = statements
    .filter((sql) => sql.includes(`"view:${name}"`))
    .flatMap((sql) =>
      db
        .prepare<[], any>(`EXPLAIN QUERY PLAN ${sql}`)
        .all()
        .map(({ detail }) => detail),
    );
  db.close();
  expect(plans.length).toBeGreaterThan(0);
  expect(plans.filter((plan) => !/USING (COVERING )?INDEX view:/.test(plan))).toEqual([]);
});

it('gives the events of a range of business days', async () => {
  const closes = (query: object) => column('events', { type: 'DayClosed', ...query }, 'businessDate');
  expect(await closes({ fromDate: '2025-04-02' })).toEqual(['2025-04-02', '2025-04-03']);
  expect(await closes({ fromDate: '2025-03-01', toDate: '2025-04-02' })).toEqual([
    '2025-04-01',
    '2025-04-02',
  ]);
  expect((await books.list('events', { fromDate: '2025-04-03' }))[0].businessDate).toBe('2025-04-03');
});
