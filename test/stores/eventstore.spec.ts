import { inspect } from 'node:util';
import { EventStoreDBClient } from '@eventstore/db-client';
import { DEFAULT_STREAM, describeJournal, openJournal, WriterFenced } from '@seisan/journal';
import { itWithTool, makeCertificate } from '@test/certificates';
import { TestEventStore } from '@test/eventstore';
import { eventually } from '@test/eventually';
import { chain, following, line, opened, plain, readAll } from '@test/stores';

async function start(settings = '') {
  const node = await TestEventStore.start();
  const eventstore = node.url + settings;
  return { node, eventstore, journal: opened({ eventstore }), stored: node.streams.events(DEFAULT_STREAM) };
}

/** Shorter than the default, and still long enough for a call that is answered on a busy machine. */
const DEADLINE_MS = 9000;
const IMPATIENT = `&defaultDeadline=${DEADLINE_MS}`;

/** Makes a call, and moves the clock to its deadline once the node has met it with the one fault that is in store. */
async function failureOf(call: () => Promise<unknown>, faults: string[]) {
  const hangs = faults[0].startsWith('hang');
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate', 'clearImmediate'] });
  try {
    const failure = call().catch((error) => error.message);
    await eventually(() => expect(faults).toEqual([]));
    if (hangs) jest.advanceTimersByTime(DEADLINE_MS);
    return await failure;
  } finally {
    jest.useRealTimers();
  }
}

describe('what is stored', () => {
  it("is a typed JSON event for each domain event, which the client's ordinary read can show", async () => {
    const { node, journal } = await start();
    const [commit] = chain([[line('a'), line('b'), line('c')]]);
    await journal.append([commit]);
    const client = EventStoreDBClient.connectionString(node.url);
    const events = [];
    for await (const { event } of client.readStream(DEFAULT_STREAM)) events.push(event);
    await client.dispose();
    const seal = { hash: commit.hash, first: 1, last: 3 };
    expect(events).toMatchObject([
      { type: 'Noted', isJson: true, data: { data: 'a' }, metadata: { ...seal, header: { format: 1 } } },
      { type: 'Noted', isJson: true, data: { data: 'b' }, metadata: undefined },
      { type: 'Noted', isJson: true, data: { data: 'c' }, metadata: seal },
    ]);
    for (const event of events) expect(event?.id).toMatch(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
  });

  it('is named as damaged at an event that Seisan did not write, after the commits before it', async () => {
    const { journal, stored } = await start();
    await journal.append(chain([2]));
    stored.push({ ...stored[1], id: 'foreign', metadata: Buffer.alloc(0) });
    const pages = journal.read(0)[Symbol.asyncIterator]();
    expect((await pages.next()).value).toHaveLength(1);
    await expect(pages.next()).rejects.toThrow('damaged at position 3');
    await expect(journal.head()).rejects.toThrow('damaged at position 3');
  });
});

describe('an append', () => {
  it.each([
    ['hang-after', 2],
    ['hang-before', 0],
    ['fail-after', 2],
    ['fail-before', 0],
  ] as const)(
    'that meets %s is sent again with the same ids and revision, and stored once',
    async (fault, written) => {
      const { node, journal, stored } = await start(IMPATIENT);
      const commits = chain([1, 2]);
      await journal.append(commits.slice(0, 1));
      node.appendFaults.push(fault);
      expect(await failureOf(() => journal.append(commits.slice(1)), node.appendFaults)).toContain(
        fault.startsWith('hang') ? 'DEADLINE_EXCEEDED' : 'ABORTED',
      );
      expect(stored).toHaveLength(1 + written);
      await journal.append(commits.slice(1));
      expect(node.appends[2]).toEqual(node.appends[1]);
      expect(await readAll(journal)).toEqual(plain(commits));
    },
  );

  it('of other bytes never passes for a retry, though the server compares no payloads', async () => {
    const { node, journal } = await start();
    await journal.append(chain([[line('a')]]));
    await expect(journal.append(chain([[line('b')]]))).rejects.toThrow(WriterFenced);
    expect(node.appends[1].ids).not.toEqual(node.appends[0].ids);
  });

  it('is split between commits to stay under 1 MiB, and is shared by those that fit', async () => {
    const { node, journal } = await start();
    await journal.append(chain(Array(5).fill([line('x'.repeat(200_000)), line('y'.repeat(200_000))])));
    expect(node.appends.map(({ ids }) => ids.length)).toEqual([4, 4, 2]);
  });

  it("asks for neither BatchAppend nor ServerFeatures, and outlives another client's dead connection", async () => {
    const [dying, living] = [await start(), await start()];
    dying.node.appendFaults.push('hang-before');
    const doomed = dying.journal.append(chain([1])).catch((error) => error.message);
    await eventually(() => expect(dying.node.appends).toHaveLength(1));
    const appended = living.journal.append(chain([2]));
    dying.node.stop();
    await appended;
    expect(await doomed).toContain('EventStoreDB at esdb://127.0.0.1');
    expect(living.stored).toHaveLength(2);
    expect([...dying.node.avoidableCalls, ...living.node.avoidableCalls]).toEqual([]);
  });
});

describe('a read', () => {
  it('keeps to the deadline', async () => {
    const { node, journal } = await start(IMPATIENT);
    node.readFaults.push('hang');
    expect(await failureOf(() => journal.head(), node.readFaults)).toContain('DEADLINE_EXCEEDED');
    expect((await journal.head()).position).toBe(0);
  });

  it('that ends early, in the middle of a commit, is not taken for the end of the journal', async () => {
    const { node, journal } = await start();
    const commits = chain([3, 2]);
    await journal.append(commits);
    node.readFaults.push('end-early', 'end-early');
    expect(await readAll(journal)).toEqual(plain(commits));
    expect(node.readFaults).toEqual([]);
  });

  it('leaves no call open when its reader walks away', async () => {
    const { node, journal } = await start();
    await journal.append(chain(Array(14).fill([line('x'.repeat(500_000))])));
    for await (const page of journal.read(0)) if (page.length > 0) break;
    for await (const page of journal.follow(0, new AbortController().signal)) if (page.length > 0) break;
    await eventually(() => expect([node.openReads.size, node.subscriptions.size]).toEqual([0, 0]));
  });
});

describe('a subscription', () => {
  it.each([
    ['error', 'ABORTED'],
    ['silent end', 'ended'],
    ['stall', 'stalled'],
  ] as const)('resumes from its checkpoint after a fault: %s', async (fault, cause) => {
    const { node, journal } = await start();
    const commits = chain([2, 3, 1]);
    await journal.append(commits.slice(0, 1));
    const follower = following(journal);
    await eventually(() => expect(follower.seen()).toHaveLength(1));
    node.breakSubscriptions(fault);
    await journal.append(commits.slice(1));
    await eventually(() => expect(follower.seen()).toEqual(plain(commits)));
    expect(follower.interruptions).toEqual([expect.stringContaining(cause)]);
    await follower.stop();
  });

  it('gives out nothing of a commit that a restart of the server cut in two, until it has all of it', async () => {
    const { node, journal, stored } = await start();
    const commits = chain([1, 3]);
    await journal.append(commits);
    const rest = stored.splice(2);
    const follower = following(journal);
    await eventually(() => expect(follower.seen()).toHaveLength(1));
    node.stop();
    stored.push(...rest);
    await node.resume();
    await eventually(() => expect(follower.seen()).toEqual(plain(commits)));
    await follower.stop();
  });
});

describe('a cluster', () => {
  it('is written at its leader, also when that changes or dies', async () => {
    const nodes = await TestEventStore.startCluster();
    const [a, b, c] = nodes;
    const journal = opened({
      eventstore: `esdb://${nodes.map(({ port }) => `127.0.0.1:${port}`).join()}?tls=false`,
    });
    const follower = following(journal);
    const commits = chain([1, 1, 1]);
    await journal.append([commits[0]]);
    nodes.splice(0, 3, b, c, a);
    await journal.append([commits[1]]);
    nodes.splice(0, 3, c, a, b);
    b.stop();
    await journal.append([commits[2]]);
    expect([a, b, c].map(({ appends }) => appends.map(({ expected }) => expected))).toEqual([[-1], [0], [1]]);
    await eventually(() => expect(follower.seen()).toEqual(plain(commits)));
    await follower.stop();
  });

  it('sends a writer on from a follower, where a reader may stay', async () => {
    const [leader, follower] = await TestEventStore.startCluster();
    await opened({ eventstore: follower.url }).append(chain([2]));
    leader.stop();
    expect((await opened({ eventstore: follower.url }, 'read').head()).position).toBe(2);
    expect([leader.appends.length, follower.appends.length]).toEqual([1, 0]);
  });
});

describe('credentials', () => {
  itWithTool('openssl', 'go over TLS, to a server whose certificate is trusted', async () => {
    const certificate = makeCertificate();
    const { port } = await TestEventStore.start({ ...certificate, login: 'clerk:s3cret@x' });
    const at = (password: string, trust = `?tlsCAFile=${certificate.certFile}`) =>
      opened({ eventstore: `kurrentdb://clerk:${password}@localhost:${port}${trust}` });
    await at('s3cret%40x').append(chain([2]));
    expect((await at('s3cret%40x').head()).position).toBe(2);
    await expect(at('s3cret%40x', '').head()).rejects.toThrow('certificate is not trusted');
    const refusal = inspect(
      await at('s3cret')
        .head()
        .catch((error) => error),
    );
    expect(refusal).toContain('UNAUTHENTICATED');
    expect(refusal).not.toContain('s3cret');
  });

  itWithTool(
    'openssl',
    'are not sent to a cluster whose certificate is not trusted, which is named',
    async () => {
      const [node] = await TestEventStore.startCluster({ ...makeCertificate(), login: 'clerk:s3cret' });
      const eventstore = node.clusterUrl.replace('//', '//clerk:s3cret@').replace('?tls=false', '');
      await expect(opened({ eventstore }).head()).rejects.toThrow(
        /self.signed certificate[^]*certificate is not trusted: give its authority as tlsCAFile/,
      );
    },
  );

  it('appear in no description, warning or error', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const said: unknown[] = [describeJournal({ eventstore: 'esdb://clerk:s3cret@127.0.0.1:1' })];
    for (const eventstore of [
      'esdb://clerk:s3cret@127.0.0.1:1?colour=red',
      'esdb://clerk:s3cret@127.0.0.1:x',
      'http://clerk:s3cret@127.0.0.1:1',
      'esdb://clerk:s3cret%@127.0.0.1:1',
    ]) {
      try {
        await openJournal({ eventstore }, 'read').close();
      } catch (error) {
        said.push(error);
      }
    }
    said.push(...warn.mock.calls);
    warn.mockRestore();
    expect(said).toHaveLength(5);
    expect(inspect(said)).not.toContain('s3cret');
  });
});
