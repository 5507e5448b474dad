import { join } from 'node:path';
import { Client } from '@seisan/client';
import { fieldsOf, SYSTEM } from '@seisan/kernel';
import {
  fingerprintOf,
  firstDifference,
  type ListQuery,
  lists,
  type Page,
  Projector,
  Reader,
  type Shapes,
} from '@seisan/read-models';
import { Books } from '@test/books';
import { seisan } from '@test/cli';
import { eventually } from '@test/eventually';
import { TestServer } from '@test/http';
import { commitsOf } from '@test/journals';
import { closeAt, deposit, market, trade } from '@test/orders';
import { atEnd, scratchDirectory } from '@test/scratch';
import Database from 'better-sqlite3';
import { shapes } from '../../apps/api/src/ledger/shapes';

const day = (id: string, price: string) => [
  trade(id, 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
  closeAt({ FUT: price }),
];

describe("another release's read models", () => {
  let books: Books;

  beforeAll(async () => {
    books = await Books.open();
    atEnd(() => books.close());
    await books.run(market, day('T1', '35120'), day('T2', '35100'));
  });

  async function projected(version: Shapes, upTo = Infinity) {
    const file = join(scratchDirectory(), 'read-models.db');
    const projector = await Projector.open(file, version, books.journal);
    projector.project((await commitsOf(books.journal)).slice(0, upTo));
    projector.close();
    return file;
  }

  const older = (change: Partial<Shapes>): Shapes => ({
    ...shapes(),
    ...change,
    lists: { ...shapes().lists, ...change.lists },
    events: { ...shapes().events, ...change.events },
  });

  it('have only the view that changed rebuilt, across a restart, while the other lists are served and kept up', async () => {
    const commits = await commitsOf(books.journal);
    const file = await projected(older({ lists: { settlementInstructions: 'older' } }), -3);
    const first = await Projector.open(file, shapes(), books.journal);
    expect([first.position, first.rebuilding]).toEqual([commits.at(-4)!.last, ['settlement-instructions']]);
    first.rebuildFor(0);
    first.close();

    const projector = await Projector.open(file, shapes(), books.journal);
    const reader = new Reader(file);
    const list = (name: string) => reader.list({ list: name, caller: SYSTEM, filters: {}, limit: 100 }).items;
    const fingerprint = () => new Database(file).prepare('SELECT fingerprint FROM checkpoint').pluck().get();
    projector.project(commits.slice(-3, -2));
    expect(list('closed-days')).not.toEqual([]);
    expect(() => list('settlement-instructions')).toThrow(/being rebuilt and has reached position [1-9]/);
    expect(fingerprint()).not.toBe(fingerprintOf(shapes()));

    while (projector.rebuilding.length > 0) projector.rebuildFor(0);
    projector.project(commits.slice(-2));
    expect(list('settlement-instructions')).toEqual(await books.list('settlement-instructions'));
    expect(firstDifference(file, await projected(shapes()))).toBeUndefined();
    expect(fingerprint()).toBe(fingerprintOf(shapes()));
    projector.close();
    reader.close();
  });

  describe('answer for a view that is being rebuilt', () => {
    const NAME = 'settlement-instructions';
    const TABLE = `"view:${NAME}"`;

    /** The earlier release stopped after the first day, and gave every amount as 7. */
    async function upgrading(edit = '') {
      const commits = await commitsOf(books.journal);
      const [firstDay] = await books.list('closed-days');
      const upTo = commits.findIndex(({ last }) => last >= firstDay.position) + 1;
      const file = await projected(older({ lists: { settlementInstructions: 'older' } }), upTo);
      new Database(file).exec(`UPDATE ${TABLE} SET item = json_set(item, '$.amount', '7'); ${edit}`).close();
      const projector = await Projector.open(file, shapes(), books.journal);
      projector.project(commits.slice(upTo));
      const reader = new Reader(file);
      atEnd(() => [projector.close(), reader.close()]);
      const read = (query: Partial<ListQuery> = {}) =>
        reader.list({
          list: NAME,
          caller: SYSTEM,
          filters: {},
          limit: 100,
          keptRowsFrom: 0,
          ...query,
        }) as Page<any>;
      return { file, projector, read, keptAt: commits[upTo - 1].last };
    }

    it('as they stood, marked, and never for a later position or a caller that cannot be told', async () => {
      const { read, keptAt } = await upgrading();
      expect(read()).toMatchObject({
        position: keptAt,
        rebuilding: true,
        items: [
          { participant: 'ALPHA', amount: '7' },
          { participant: 'BRAVO', amount: '7' },
        ],
      });
      expect(read({ caller: { id: 'b', role: 'participant', participant: 'BRAVO' } }).items).toMatchObject([
        { participant: 'BRAVO' },
      ]);
      expect(read({ asOf: '2025-04-01' }).items).toHaveLength(2);
      expect(read({ cursor: read({ limit: 1 }).next! }).items).toMatchObject([{ participant: 'BRAVO' }]);
      expect(read({ list: 'closed-days' })).not.toHaveProperty('rebuilding');
      for (const later of [{ keptRowsFrom: keptAt + 1 }, { asOf: keptAt + 1 }, { asOf: '2025-04-02' }])
        expect(() => read(later)).toThrow(`as it stood at position ${keptAt}, and no later`);
      expect(() => read({ keptRowsFrom: undefined })).toThrow('is being rebuilt');
    });

    it('through a restart and a further upgrade, until the new rows replace them all at once', async () => {
      const { file, projector: first, read, keptAt } = await upgrading();
      first.rebuildFor(0);
      first.close();
      const newer = older({ lists: { settlementInstructions: 'newer' } });
      const projector = await Projector.open(file, newer, books.journal);
      let spells = 0;
      for (; projector.rebuilding.length > 0; spells++) {
        expect(read()).toMatchObject({ position: keptAt, items: [{ amount: '7' }, { amount: '7' }] });
        projector.rebuildFor(0);
      }
      projector.close();
      expect(spells).toBeGreaterThan(2);
      expect(read()).toEqual({
        items: await books.list(NAME),
        next: null,
        position: books.sequencer.position,
      });
      expect(firstDifference(file, await projected(shapes()))).toBeUndefined();
      const tables = new Database(file).prepare("SELECT name FROM sqlite_schema WHERE tbl_name LIKE '%@%'");
      expect(tables.all()).toEqual([]);
    });

    const reform = (change: string) => `UPDATE view_forms SET form = ${change} WHERE name = '${NAME}'`;

    it.each([
      ['lack a field that is now required', reform("json_remove(form, '$.participant')")],
      ['have a field that has gone', reform("json_set(form, '$.secret', 'text')")],
      ['have a field of another type', reform("json_set(form, '$.participant', 'number')")],
      ['went to other owners', `UPDATE ${TABLE} SET owner = 'BRAVO'`],
      ['had other keys', `UPDATE ${TABLE} SET key = 'old ' || key`],
    ])('but not if they %s', async (_how, edit) => {
      const { read } = await upgrading(edit);
      expect(() => read()).toThrow('is being rebuilt');
    });

    it('if they only lack an optional field, unless the list is sorted or narrowed in a way that might need it', async () => {
      const optional = fieldsOf(lists.settlementInstructions.item).find(({ required }) => !required)!.name;
      const { read } = await upgrading(reform(`json_remove(form, '$.${optional}')`));
      expect(read({ filters: { participant: 'ALPHA' } }).items).toHaveLength(1);
      expect(() => read({ filters: { sort: optional } })).toThrow('is being rebuilt');
    });
  });

  it.each([
    ['are kept', 'the state', { state: 'older' }],
    ['are kept', 'the streams of an event that never happened', { events: { WriterTookOver: 'older' } }],
    ['start afresh', 'the streams of an event that did', { events: { TradeNovated: 'older' } }],
    ['start afresh', 'the view of accounts, which streams go by', { lists: { accounts: 'older' } }],
    ['start afresh', 'the balances', { core: 'older' }],
  ])('%s if it differed in %s', async (outcome, _part, change) => {
    const projector = await Projector.open(await projected(older(change)), shapes(), books.journal);
    expect([projector.position, projector.rebuilding]).toEqual([
      outcome === 'are kept' ? books.sequencer.position : 0,
      [],
    ]);
    projector.close();
  });
});

describe('a server that starts on them', () => {
  it("marks an answer from the kept rows, and refuses one that must hold the caller's later write", async () => {
    const server = await TestServer.start();
    const http = server.operator;
    const keptAt = await http.run(market, day('T1', '35120'));
    const items = await http.items('settlement-instructions');
    const position = await http.run(deposit('ALPHA-H', '100'));
    // As a rebuild that has far to go leaves the file. The running projector knows nothing of it.
    new Database(join(server.data, 'read-models.db'))
      .exec(
        `CREATE TABLE "view:settlement-instructions@kept" AS SELECT * FROM "view:settlement-instructions";
         UPDATE view_forms SET kept_at = ${keptAt} WHERE name = 'settlement-instructions';
         UPDATE shapes SET rebuilt_to = 1 WHERE part = 'view:settlement-instructions'`,
      )
      .close();
    const get = (query = '') => http.get(`/v1/settlement-instructions?${query}`);
    expect((await get()).body).toEqual({ items, next: null, position: keptAt, rebuilding: true });
    const { stdout, stderr } = await seisan(
      'get',
      'settlement-instructions',
      '--url',
      server.url,
      '--token',
      http.token!,
    );
    expect(stderr).toContain(`as it stood at position ${keptAt}`);
    expect(stdout).toBe(items.map((item) => `${JSON.stringify(item)}\n`).join(''));

    const onRebuilding = jest.fn();
    const client = new Client({ url: server.url, token: http.token!, onRebuilding });
    expect(await client.all('settlement-instructions', { limit: 1 })).toEqual(items);
    await client.csv('settlement-instructions');
    await client.all('positions');
    expect(onRebuilding.mock.calls).toEqual(Array(2).fill(['settlement-instructions', keptAt]));

    const { headers } = await get(`format=csv&minPosition=${keptAt}`);
    expect([headers.get('seisan-rebuilding'), headers.get('seisan-position')]).toEqual(['true', `${keptAt}`]);
    expect((await get(`minPosition=${position}`)).body).toMatchObject({
      status: 503,
      code: 'read-models-unavailable',
    });
  });

  it('rebuilds the view in the background', async () => {
    const server = await TestServer.start();
    await server.operator.run(market, deposit('ALPHA-H', '100'), day('T1', '35120'));
    const before = await server.operator.items('settlement-instructions');
    await server.stop();
    new Database(join(server.data, 'read-models.db'))
      .exec(
        `UPDATE checkpoint SET fingerprint = 'older'; DELETE FROM "view:settlement-instructions";
         UPDATE shapes SET shape = 'older' WHERE part = 'view:settlement-instructions'`,
      )
      .close();
    await server.resume();
    await eventually(async () =>
      expect(await server.operator.items('settlement-instructions')).toEqual(before),
    );
    const said = server.log.lines.filter(({ facts }) => facts.views).map(({ facts }) => facts.views);
    expect(said[0]).toEqual(['settlement-instructions']);
  });
});
