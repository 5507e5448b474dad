import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { instructionFor } from '@seisan/api';
import { BLOCK_COLUMNS, RULEBOOK, TradeNovated } from '@seisan/clearing';
import {
  AppendRefused,
  eventsOf,
  type JournalStore,
  MAX_COMMIT_BYTES,
  openCommit,
  openJournal,
  readStateLabel,
} from '@seisan/journal';
import { Books, callerFor } from '@test/books';
import { eventually } from '@test/eventually';
import { admit, closeAt, closeDay, deposit, market, order, type Order, prices, trade } from '@test/orders';
import { atEnd, scratchDirectory } from '@test/scratch';
import Database from 'better-sqlite3';

const caller = callerFor();
const trades = (count: number, prefix = 'T') =>
  Array.from({ length: count }, (_, n) =>
    trade(`${prefix}${n}`, n % 2 ? 'FUT' : 'PUT', 'ALPHA-H', 'BRAVO-C', 1, '200'),
  );

const batchOf = (orders: Order[], idempotencyKey: string) => ({
  caller,
  idempotencyKey,
  batch: true,
  instructions: orders.map(({ command, body }) => instructionFor(caller, command, body)),
});

async function open(options: Parameters<typeof Books.open>[0] = {}) {
  const books = await Books.open(options);
  atEnd(() => books.close());
  await books.run(market);
  return books;
}

function newJournal() {
  const journal = openJournal({ file: join(scratchDirectory(), 'journal.db') }, 'write');
  atEnd(() => journal.close());
  return journal;
}

async function commitsIn(journal: JournalStore) {
  const commits = [];
  for await (const page of journal.read(0)) commits.push(...page);
  return commits;
}

const eventsIn = async (journal: JournalStore) =>
  (await commitsIn(journal))
    .flatMap((commit) => [...eventsOf(openCommit(commit))])
    .map(({ header, ...event }) => event);

/** Lets `successes` appends through, then fails them all until the returned function is called. */
function breakAppends(journal: JournalStore, successes: number) {
  const append = journal.append.bind(journal);
  const spy = jest.spyOn(journal, 'append');
  spy.mockImplementation((commits) =>
    successes-- > 0 ? append(commits) : Promise.reject(new Error('No disk')),
  );
  return () => spy.mockRestore();
}

describe('idempotency', () => {
  it('gives a request its first answer again, across a restart, and does the work once', async () => {
    const books = await open();
    const first = await books.send(deposit('ALPHA-H', '100'), 'key');
    await books.restart();
    expect(await books.send(deposit('ALPHA-H', '100'), 'key')).toEqual(first);
    expect(await books.list('margin-balances', { account: 'ALPHA-H' })).toMatchObject([
      { collateral: '100' },
    ]);
  });

  it('answers one key sent twice at once from a single commit', async () => {
    const books = await open();
    const [first, second] = await Promise.all([1, 2].map(() => books.send(deposit('ALPHA-H', '100'), 'key')));
    expect(second).toEqual(first);
    expect(await books.list('events', { type: 'CollateralDeposited' })).toHaveLength(1);
  });

  it("refuses another request under the key, but not another caller's", async () => {
    const books = await open();
    await books.send(deposit('ALPHA-H', '100'), 'key');
    expect((await books.send(deposit('ALPHA-H', '101'), 'key')).rejection?.status).toBe(409);
    expect(
      (await books.send({ ...deposit('ALPHA-H', '101'), by: 'ALPHA' }, 'key')).rejection,
    ).toBeUndefined();
  });

  it('keeps a refused key refused, though the rule would now pass', async () => {
    const books = await open();
    const { rejection } = await books.send(deposit('DELTA-H', '100'), 'key');
    await books.run(admit('DELTA'));
    await books.restart();
    expect(rejection?.code).toBe('unknown-account');
    expect((await books.send(deposit('DELTA-H', '100'), 'key')).rejection).toEqual(rejection);
  });

  it('honours a key for seven business days, and then forgets it', async () => {
    const books = await open();
    await books.send(deposit('ALPHA-H', '100'), 'key');
    await books.run(Array(7).fill(closeDay));
    expect((await books.send(deposit('ALPHA-H', '1'), 'key')).rejection?.status).toBe(409);
    await books.run(closeDay);
    expect((await books.send(deposit('ALPHA-H', '1'), 'key')).rejection).toBeUndefined();
  });
});

describe('commits', () => {
  it('share an append when requests arrive together, and no reply comes before it', async () => {
    const books = await open();
    const append = books.journal.append.bind(books.journal);
    let durable = false;
    const spy = jest.spyOn(books.journal, 'append').mockImplementation(async (commits) => {
      await new Promise((resolve) => setTimeout(resolve, 20));
      await append(commits);
      durable = true;
    });
    // The last is refused as a duplicate of a trade that is not yet durable.
    const replies = [...trades(20), ...trades(1)].map((each) => books.send(each).then(() => durable));
    expect(await Promise.all(replies)).toEqual(Array(21).fill(true));
    expect(spy).toHaveBeenCalledTimes(1);
  });

  it('stay within the size limit, a batch spanning as many as it needs', async () => {
    const books = await open();
    const before = (await commitsIn(books.journal)).length;
    const { outcomes } = await books.sequencer.submit(batchOf(trades(3000), 'key'));
    const commits = (await commitsIn(books.journal)).slice(before);
    expect(outcomes.filter(({ rejection }) => !rejection)).toHaveLength(3000);
    const sizes = commits.map(({ bytes }) => bytes.length);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(MAX_COMMIT_BYTES);
    expect(sizes.slice(0, -1).filter((size) => size > 0.9 * MAX_COMMIT_BYTES)).toHaveLength(sizes.length - 1);
    expect(sizes.length).toBeGreaterThan(1);
  });

  it('are never made of postings that do not balance', async () => {
    const novate = RULEBOOK.commands.get('novate-trade')!;
    const books = await open();
    const { position } = books.sequencer;
    const lopsided = {
      ...novate,
      decide: () => [TradeNovated({} as any, [['long', 'ALPHA-H', 'FUT', '1']])],
    };
    const request = { caller, instructions: [{ command: lopsided, body: trades(1)[0].body }] };
    await expect(books.sequencer.submit(request)).rejects.toMatchObject({ data: { status: 500 } });
    expect(books.log.lines.at(-1)?.facts.err.message).toContain('do not balance in FUT');
    expect(books.sequencer.position).toBe(position);
  });
});

describe('a dry run', () => {
  it('gives the events of the real run, and leaves no trace', async () => {
    const books = await open();
    await books.run(trades(4), prices({ FUT: '210', PUT: '210' }));
    const before = [structuredClone(books.sequencer.state), books.sequencer.position];
    const instructions = [instructionFor(caller, 'close-day', { date: books.today })];
    const rehearsed = await books.sequencer.submit({ caller, instructions, dryRun: true });
    await books.sequencer.submit({ ...batchOf(trades(2, 'DRY'), 'key'), dryRun: true });
    expect([structuredClone(books.sequencer.state), books.sequencer.position]).toEqual(before);

    const real = await books.attempt(closeDay);
    const facts = ({ type, data, postings }: any) => ({ type, data, postings });
    expect(rehearsed.events.map(facts)).toEqual(real.events.map(facts));
  });

  it('does not use up a trade id', async () => {
    const books = await open();
    await books.sequencer.submit({ ...batchOf(trades(2), 'key'), dryRun: true });
    expect((await books.attempt(trades(2))).rejection).toBeUndefined();
  });
});

describe('interrupted work', () => {
  const commitBytes = 9000;

  it('shows as closing, and is finished from memory with the same events as an undisturbed close', async () => {
    const day = [trades(4), prices({ FUT: '210', PUT: '210' })];
    const undisturbed = await open({ commitBytes });
    await undisturbed.run(day, closeDay);

    const books = await open({ commitBytes: 1, journal: newJournal(), patienceMs: 0 });
    await books.run(day);
    const mend = breakAppends(books.journal, 2);
    expect((await books.send(closeDay(books.today), 'key')).rejection?.code).toBe('journal-unavailable');
    expect(await books.list('ledger')).toMatchObject([{ status: 'closing' }]);

    mend();
    const { events } = await books.send(closeDay('2025-04-01'), 'key');
    expect([events[0].type, events.at(-1)?.type]).toEqual(['DayClosing', 'DayOpened']);
    expect(await eventsIn(books.journal)).toEqual(await eventsIn(undisturbed.journal));
  });

  it('lets a batch sent again finish the rest, with every first result', async () => {
    const books = await open({ commitBytes, journal: newJournal(), patienceMs: 0 });
    const batch = batchOf([...trades(1), ...trades(9)], 'key');
    const append = books.journal.append.bind(books.journal);
    const spy = jest.spyOn(books.journal, 'append').mockImplementation(async (commits) => {
      await append(commits.slice(0, 2));
      throw new Error('Connection lost');
    });
    await expect(books.sequencer.submit(batch)).rejects.toMatchObject({ data: { status: 503 } });
    expect((await books.list('events', { type: 'TradeNovated' })).length).toBeLessThan(9);

    await books.sequencer.close();
    spy.mockRestore();
    await books.start();
    const { outcomes } = await books.sequencer.submit(batch);
    expect(outcomes.map(({ rejection }) => rejection?.code)).toEqual([
      undefined,
      'duplicate-trade',
      ...Array(8),
    ]);
    expect(await books.list('events', { type: 'TradeNovated' })).toHaveLength(9);
  });
});

describe('starting up', () => {
  async function closedBooks() {
    const books = await open();
    await books.run(trades(4), closeAt({ FUT: '210', PUT: '210' }), trades(2, 'U'));
    const state = structuredClone(books.sequencer.state);
    await books.sequencer.close();
    return { books, state, file: (name: string) => join(books.directory, name) };
  }

  it('reads only what follows the snapshot', async () => {
    const { books, state } = await closedBooks();
    const read = jest.spyOn(books.journal, 'read');
    await books.start();
    expect(read).toHaveBeenCalledWith((await books.journal.head()).position);
    expect(structuredClone(books.sequencer.state)).toEqual(state);
  });

  it("keeps a day's state as it opened, though a trade was waiting behind the close", async () => {
    const books = await open();
    const [closed] = await Promise.all([
      books.sequencer.submit(batchOf([closeDay('2025-04-01')], 'close')),
      books.sequencer.submit(batchOf(trades(1), 'trade')),
    ]);
    const label = () => readStateLabel(join(books.directory, 'snapshot.bin'));
    await eventually(() => expect(label()!.checkpoint.position).toBeGreaterThanOrEqual(closed.position));
    expect([label()!.checkpoint.position, books.sequencer.position]).toEqual([
      closed.position,
      closed.position + 1,
    ]);
  });

  it('takes a snapshot as soon for a block of trades as for the single trades that it stands for', async () => {
    const books = await open({ snapshotEvery: 100 });
    const snapshotted = () => readStateLabel(join(books.directory, 'snapshot.bin'))?.checkpoint.position;
    const rows = trades(1000).map(({ body }: any) => BLOCK_COLUMNS.slice(0, -1).map((name) => body[name]));
    await books.run(order('novate-trades', { trades: rows }));
    expect(books.sequencer.position).toBeLessThan(50);
    await eventually(() => expect(snapshotted()).toBe(books.sequencer.position));
  });

  it('replays the journal when the snapshot and the index are damaged', async () => {
    const { books, state, file } = await closedBooks();
    writeFileSync(file('snapshot.bin'), readFileSync(file('snapshot.bin')).fill(7, 300, 310));
    writeFileSync(file('index.db'), 'not a database, though long enough to pass for one'.repeat(100));
    await books.start();
    expect(structuredClone(books.sequencer.state)).toEqual(state);
    expect((await books.attempt(trades(1))).rejection?.code).toBe('duplicate-trade');
  });

  it("neither trusts nor discards another journal's snapshot or index", async () => {
    const other = await closedBooks();
    const books = await open();
    await books.sequencer.close();
    for (const name of ['snapshot.bin', 'index.db']) {
      const file = join(books.directory, name);
      copyFileSync(other.file(name), file);
      await expect(books.start()).rejects.toThrow(`${file} has seen`);
      rmSync(file);
    }
    await books.start();
    expect(books.today).toBe('2025-04-01');
    expect((await books.attempt(trades(1))).rejection).toBeUndefined();
    await other.books.start();
  });

  it('refuses a journal whose bytes have been changed, naming the position', async () => {
    const books = await Books.open();
    await books.run(market);
    const db = new Database(join(books.directory, 'journal.db'));
    db.exec("UPDATE commits SET bytes = CAST(replace(CAST(bytes AS TEXT), 'BRAVO', 'BRAVE') AS BLOB)");
    db.close();
    await expect(books.restart()).rejects.toThrow(
      'damaged at position 5: the commit does not match its hash',
    );
    await books.journal.close();
  });

  it('keeps a second writer out of the directory', async () => {
    const books = await open();
    await expect(books.start()).rejects.toThrow('Another Seisan process is writing');
  });
});

describe('large requests that queue up', () => {
  /** Each append waits until it is let through, or failed. */
  async function gated() {
    const books = await open({ commitBytes: 64 * 1024 });
    const append = books.journal.append.bind(books.journal);
    const gates: ((error?: Error) => void)[] = [];
    const spy = jest.spyOn(books.journal, 'append').mockImplementation(async (commits) => {
      await new Promise<void>((resolve, reject) =>
        gates.push((error) => (error ? reject(error) : resolve())),
      );
      await append(commits);
    });
    const answered: string[] = [];
    const send = (name: string) =>
      books.sequencer.submit(batchOf(trades(60, name), name)).then(
        () => void answered.push(name),
        (refusal) => void answered.push(`${name} ${refusal.data.status}`),
      );
    const sent = Promise.all(['A', 'B', 'C'].map(send));
    await eventually(() =>
      expect(books.sequencer.state.balances.get('long')?.get('ALPHA-H')?.get('FUT')).toBe('90'),
    );
    return { books, gates, spy, answered, send, sent };
  }

  it('are decided while the first is appended, and each is answered only once it is durable', async () => {
    const { books, gates, answered, sent } = await gated();
    expect([gates.length, answered]).toEqual([1, []]);
    gates[0]();
    await eventually(() => expect([gates.length, answered]).toEqual([2, ['A']]));
    gates[1]();
    await sent;
    expect(answered).toEqual(['A', 'B', 'C']);
    expect((await eventsIn(books.journal)).filter(({ type }) => type === TradeNovated.type)).toHaveLength(
      180,
    );
  });

  it.each([
    [0, ['A 503', 'B 503', 'C 503']],
    [1, ['A', 'B 503', 'C 503']],
  ])('are all refused from append %i on if it is, and can be sent again', async (failing, answers) => {
    const { books, gates, spy, answered, send, sent } = await gated();
    if (failing > 0) gates[0]();
    await eventually(() => gates[failing](new AppendRefused('No room')));
    await sent;
    expect([gates.length, answered]).toEqual([failing + 1, answers]);
    spy.mockRestore();
    await Promise.all(['A', 'B', 'C'].map(send));
    expect(answered.slice(3)).toEqual(['A', 'B', 'C']);
    expect((await eventsIn(books.journal)).filter(({ type }) => type === TradeNovated.type)).toHaveLength(
      180,
    );
  });
});
