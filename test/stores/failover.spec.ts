import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_STREAM, headAfter, WriterFenced } from '@seisan/journal';
import { Books } from '@test/books';
import { TestEventStore } from '@test/eventstore';
import { EventStreams } from '@test/eventstore-streams';
import { eventually } from '@test/eventually';
import { TestServer } from '@test/http';
import { collateralOf, startNode, untilReadiness } from '@test/nodes';
import { deposit, market } from '@test/orders';
import { atEnd, scratchDirectory } from '@test/scratch';
import { chain, following, opened, plain } from '@test/stores';

/** Longer than a test may take, so that only noticing the silence can end a wait on a frozen node. */
const NO_DEADLINE = '&defaultDeadline=600000&gossipTimeout=600';

async function writerOn(eventstore: string, patienceMs = 60_000) {
  const journal = opened({ eventstore });
  // A test's own short wait for gossip is not meant for the first connection.
  await eventually(() => journal.head());
  const books = await Books.open({ journal, patienceMs });
  atEnd(() => books.close());
  await books.run(market);
  const { state } = books.sequencer;
  return {
    books,
    journal,
    pay: async (key: string) => (await books.send(deposit('ALPHA-H', '100'), key)).rejection?.code,
    /** It has gone on from the memory that it had, has blamed nobody, and has counted each payment once. */
    async expectUndisturbed(collateral: string) {
      expect(books.sequencer.state).toBe(state);
      expect(
        JSON.stringify(books.log.lines.map(({ message, facts }) => [message, facts.err?.message])),
      ).not.toMatch(/another writer|dropped its memory/i);
      expect(await books.list('margin-balances', { account: 'ALPHA-H' })).toMatchObject([{ collateral }]);
    },
  };
}

describe('a writer', () => {
  it('rides out five elections in a row, though the followers name the dead leader', async () => {
    const nodes = await TestEventStore.startCluster();
    const { books, pay, expectUndisturbed } = await writerOn(nodes[0].clusterUrl);
    for (let round = 0; round < 5; round++) {
      const [leader, ...others] = nodes;
      const stored = leader.streams.events(DEFAULT_STREAM).length;
      // In every other round the leader dies having committed, and before it has answered.
      leader.appendFaults.push(round % 2 ? 'hang-before' : 'hang-after');
      const paid = pay(`key-${round}`);
      await eventually(() => expect(leader.appendFaults).toEqual([]));
      leader.stop();
      await sleep(50);
      nodes.splice(0, 3, ...others, leader);
      for (const node of others) node.isElecting = true;
      await sleep(300);
      for (const node of others) node.isElecting = false;
      expect([await paid, books.sequencer.position]).toEqual([undefined, stored + 1]);
      await leader.resume();
    }
    await expectUndisturbed('500');
  });

  it('leaves a frozen leader for the next', async () => {
    const nodes = await TestEventStore.startCluster();
    const [frozen, ...others] = nodes;
    const { pay, expectUndisturbed } = await writerOn(frozen.clusterUrl + NO_DEADLINE);
    frozen.freeze();
    const paid = pay('key');
    nodes.splice(0, 3, ...others, frozen);
    expect(await paid).toBeUndefined();
    await expectUndisturbed('100');
  });

  it('tells callers to send again while the quorum is lost, and knows its own append when that commits late', async () => {
    const node = await TestEventStore.start();
    const { books, pay, expectUndisturbed } = await writerOn(node.url, 0);
    node.streams.loseQuorum();
    expect([await pay('first'), await pay('second')]).toEqual(['journal-unavailable', 'journal-unavailable']);
    expect(books.sequencer.isReady).toBe(false);
    expect(books.log.lines.at(-1)?.facts.err.message).toContain('Commit phase timeout');

    node.streams.regainQuorum();
    await eventually(() => expect(books.sequencer.isReady).toBe(true));
    await expectUndisturbed('100');
    expect([await pay('first'), await pay('second')]).toEqual([undefined, undefined]);
    await expectUndisturbed('200');
  });

  it('says once that a cluster has no leader, however long that lasts, and then that its append is confirmed', async () => {
    const [leader, ...followers] = await TestEventStore.startCluster();
    const { books, journal, pay, expectUndisturbed } = await writerOn(
      `${leader.clusterUrl}&gossipTimeout=1`,
      0,
    );
    const said = (text: string) =>
      books.log.lines.filter(({ message, facts }) => `${message}: ${facts.err?.message}`.match(text));
    const thaws = followers.map((node) => node.freeze());
    leader.streams.loseQuorum();
    expect(await pay('key')).toBe('journal-unavailable');
    leader.hasResigned = true;
    const leaderless = 'An append failed.*It knows of no leader.*did not answer in time';
    await eventually(() => expect(said(leaderless)).not.toEqual([]));
    const append = jest.spyOn(journal, 'append');
    // The third try begins when two more have failed.
    await eventually(() => expect(append.mock.calls.length).toBeGreaterThanOrEqual(3));

    for (const thaw of thaws) thaw();
    leader.hasResigned = false;
    leader.streams.regainQuorum();
    await eventually(() => expect(said('The append is confirmed')).toHaveLength(1));
    // If the machine stalls, the leader's gossip times out too. That is news, and so is its return.
    const causesOf = (text: string) => said(text).map(({ facts }) => facts.err.message);
    expect(new Set(causesOf(leaderless)).size).toBe(1);
    expect(causesOf('An append failed').filter((cause, n, all) => cause === all[n - 1])).toEqual([]);
    await expectUndisturbed('100');
  });

  it('is not fenced off by a conflict with its own append, which cannot be read yet', async () => {
    const { journal, pay, expectUndisturbed } = await writerOn((await TestEventStore.start()).url);
    jest.spyOn(journal, 'append').mockRejectedValueOnce(new WriterFenced(1));
    expect(await pay('key')).toBeUndefined();
    await expectUndisturbed('100');
  });
});

describe('a reader', () => {
  it.each([
    ['frozen', (node: TestEventStore) => node.freeze()],
    ['cut off, and still answers reads', (node: TestEventStore) => node.cutOff(DEFAULT_STREAM)],
  ])('leaves a follower that is %s, though gossip still calls it alive', async (_, fault) => {
    const nodes = await TestEventStore.startCluster();
    const writer = opened({ eventstore: nodes[0].url });
    const commits = chain([1, 2]);
    await writer.append(commits.slice(0, 1));
    const reader = opened(
      { eventstore: `${nodes[0].clusterUrl}&nodePreference=follower${NO_DEADLINE}` },
      'read',
    );
    const follower = following(reader);
    await eventually(() => expect(follower.seen()).toHaveLength(1));
    const serving = nodes.find(({ subscriptions }) => subscriptions.size > 0)!;
    expect(serving).not.toBe(nodes[0]);

    fault(serving);
    await writer.append(commits.slice(1));
    await eventually(() => expect(follower.seen()).toEqual(plain(commits)));
    expect([...new Set(follower.interruptions)]).toEqual(['Its node has stopped serving, and was left.']);
    await follower.stop();
  });

  it('does not give the end of the journal from a node that has no leader, when there is no other', async () => {
    const nodes = await TestEventStore.startCluster();
    await opened({ eventstore: nodes[0].url }).append(chain([2]));
    const reader = opened({ eventstore: `${nodes[0].clusterUrl}&gossipTimeout=1` }, 'read');
    await eventually(() => reader.head());

    const reconnections = nodes.map((node) => node.cutOff(DEFAULT_STREAM));
    await eventually(() => expect(reader.head()).rejects.toThrow('knows of no node that can be read'));
    for (const reconnect of reconnections) reconnect();
    await eventually(async () => expect((await reader.head()).position).toBe(2));
  });

  it('does not take a follower that lags for a journal that has lost events', async () => {
    const leader = await TestEventStore.start();
    const lagging = await TestEventStore.start(undefined, new EventStreams());
    lagging.cluster = [leader, lagging];
    const [commit] = chain([2]);
    await opened({ eventstore: leader.url }).append([commit]);
    const reader = opened({ eventstore: lagging.url }, 'read');
    expect([(await reader.head()).position, await reader.holds(headAfter(commit))]).toEqual([0, true]);
  });
});

describe('a standby', () => {
  it.each([
    [
      'has lost its quorum',
      (node: TestEventStore) => (node.streams.loseQuorum(), () => node.streams.regainQuorum()),
    ],
    ['is down', (node: TestEventStore) => (node.stop(), () => node.resume())],
  ])('does not take over from a writer whose database %s', async (_fault, begin) => {
    const node = await TestEventStore.start();
    const writer = await TestServer.start({ eventstore: node.url, patienceMs: 0 });
    await writer.operator.run(market);
    const standby = await startNode(writer.operator.token, {
      eventstore: node.url,
      data: scratchDirectory(),
      standby: { watch: writer.url, afterMs: 1500 },
    });

    const end = begin(node);
    expect((await writer.operator.send(deposit('ALPHA-H', '100'), 'key')).status).toBe(503);
    await eventually(() =>
      expect(
        standby.log.lines.filter(({ message }) => message.includes('cannot take over')).length,
      ).toBeGreaterThan(1),
    );
    await end();
    await untilReadiness(writer.operator, 200);
    const probesAnswered = async () =>
      Number(
        /_count\{route="\/health\/writer",status="200"\} (\d+)/.exec(
          (await writer.operator.get('/metrics')).body,
        )?.[1] ?? 0,
      );
    const before = await probesAnswered();
    await eventually(async () => expect(await probesAnswered()).toBeGreaterThan(before + 1));

    const { position } = (await writer.operator.send(deposit('ALPHA-H', '100'), 'key')).body;
    expect([writer.running!.ledger.duty, standby.ledger.duty]).toEqual(['writer', 'standby']);
    expect(await eventually(() => collateralOf(standby.http, 'ALPHA-H', position))).toBe('100');
    await standby.stop();
    await writer.stop();
  });
});
