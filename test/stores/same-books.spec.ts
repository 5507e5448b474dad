import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createLedger, journalOf } from '@seisan/api';
import { copyJournal, DEFAULT_STREAM } from '@seisan/journal';
import { LISTS } from '@seisan/read-models';
import { seisan } from '@test/cli';
import { TestEventStore } from '@test/eventstore';
import { playExample } from '@test/examples';
import { type Http, TestServer } from '@test/http';
import { collateralOf, startNode } from '@test/nodes';
import { deposit, market, START } from '@test/orders';
import { recordingLog, scratchDirectory } from '@test/scratch';
import { itWithShared, readJsonLines, ROOT, sharedPath } from '@test/shared';
import { opened, readAll, type Store, STORES } from '@test/stores';

/** What tells two ledgers apart, and what is drawn from it: their ids, tokens, keys, hashes and hosts' clocks. */
const INDIVIDUAL = ['ledger', 'tokens', 'events', 'checkpoints'];
const PROVENANCE = ['caller', 'idempotencyKey', 'recordedAt'];

async function booksOf(http: Http) {
  const books: Record<string, unknown> = {};
  for (const [name, list] of LISTS) {
    if (!INDIVIDUAL.includes(name) && !list.single) books[name] = await http.items(name);
  }
  books.events = (await http.items('events')).map(({ position, type, postings }) => [
    position,
    type,
    postings,
  ]);
  return JSON.parse(JSON.stringify(books, (key, value) => (PROVENANCE.includes(key) ? undefined : value)));
}

async function booksAfter(file: string, store: Store) {
  const server = await TestServer.start(store);
  await playExample(server.operator, readJsonLines(file));
  await server.restartFromJournalAlone();
  await server.running!.ledger.watch.catchUp(50_000);
  const books = await booksOf(server.operator);
  await server.stop();
  return books;
}

describe.each(STORES.slice(1))('the books in SQLite and in %s', (_name, newStore) => {
  async function expectTheSame(file: string) {
    const embedded = await booksAfter(file, {});
    expect(embedded['settlement-instructions']).not.toEqual([]);
    expect(await booksAfter(file, await newStore())).toEqual(embedded);
  }

  it('are the same after an expiry', () => expectTheSame(join(ROOT, 'examples/index-expiry.jsonl')));
  itWithShared('are the same after the April 2025 crash', () =>
    expectTheSame(sharedPath('examples/april-2025.jsonl')),
  );
});

describe('a ledger moving to EventStoreDB', () => {
  async function embedded() {
    const server = await TestServer.start();
    await server.operator.run(market, deposit('ALPHA-H', '100'));
    await server.stop();
    const journal = opened(journalOf(server), 'read');
    const commits = await readAll(journal);
    await journal.close();
    return { data: server.data, token: server.operator.token, commits };
  }

  it('seeds the empty stream with the same hashes, and the file left behind passes for no ledger', async () => {
    const [{ data, token, commits }, store] = [await embedded(), await TestEventStore.start()];
    const query = await startNode(token, { data, role: 'query' });
    await expect(startNode(token, { data, eventstore: store.url })).rejects.toThrow('Stop the other nodes');
    await query.stop();

    const node = await startNode(token, { data, eventstore: store.url });
    expect(await readAll(opened({ eventstore: store.url }))).toEqual(commits);
    expect(node.log.lines).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining('Seeded EventStoreDB') }),
    );
    expect(await collateralOf(node.http, 'ALPHA-H')).toBe('100');
    await node.stop();

    expect(() => journalOf({ data })).toThrow('has moved to EventStoreDB');
    await expect(startNode(token, { data })).rejects.toThrow('has moved to EventStoreDB');
    await expect(createLedger(data, START, recordingLog())).rejects.toThrow('already belongs to a ledger');
    // A database that has lost the ledger must not be given its stale beginning.
    store.streams.events(DEFAULT_STREAM).length = 0;
    await expect(startNode(token, { data, eventstore: store.url })).rejects.toThrow(
      /ends at position 0, but .* has seen it reach \d+/,
    );
  });

  it('finishes a seeding that was cut short', async () => {
    const [{ data, token, commits }, store] = [await embedded(), await TestEventStore.start()];
    const [source, target] = [opened(journalOf({ data }), 'read'), opened({ eventstore: store.url })];
    await copyJournal(source, target);
    await source.close();
    store.streams.events(DEFAULT_STREAM).length = commits[1]!.last;
    await (await startNode(token, { data, eventstore: store.url })).stop();
    expect(await readAll(target)).toEqual(commits);
  });

  it("leaves both alone when the stream is another ledger's", async () => {
    const [{ data, token }, store] = [await embedded(), await TestEventStore.start()];
    await createLedger({ data: scratchDirectory(), eventstore: store.url }, START, recordingLog());
    await expect(startNode(token, { data, eventstore: store.url })).rejects.toThrow('not the same ledger');
    expect(store.appends).toHaveLength(1);
    expect(existsSync(join(data, 'journal.db'))).toBe(true);
  });

  it('is made there by init, and copied out and in again from the command line', async () => {
    const [{ url }, data] = [await TestEventStore.start(), join(scratchDirectory(), 'copy')];
    const made = await seisan(
      'init',
      '--data',
      scratchDirectory(),
      '--eventstore',
      url,
      '--simulated',
      START,
    );
    const out = await seisan('journal', 'copy', '--from', url, '--to', data);
    const back = await seisan('journal', 'copy', '--from', data, '--to', url, '--to-stream', 'second');
    const head = await opened({ eventstore: url }).head();
    for (const { stdout } of [out, back])
      expect(JSON.parse(stdout)).toEqual({ ...head, copied: head.position });
    const { http } = await startNode(JSON.parse(made.stdout).operatorToken, {
      data: scratchDirectory(),
      eventstore: url,
      stream: 'second',
    });
    expect((await http.get('/v1/ledger')).body.businessDate).toBe('2025-04-01');
  });
});
