import { join } from 'node:path';
import { SYSTEM } from '@seisan/kernel';
import { fingerprintOf, firstDifference, Projector, Reader, type Shapes } from '@seisan/read-models';
import { Books } from '@test/books';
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
    expect(await eventually(() => server.operator.items('settlement-instructions'))).toEqual(before);
    const said = server.log.lines.filter(({ facts }) => facts.views).map(({ facts }) => facts.views);
    expect(said[0]).toEqual(['settlement-instructions']);
  });
});
