import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RULEBOOK, TradeNovated } from '@seisan/clearing';
import { eventsOf, openCommit, readStateLabel, type StoredCommit } from '@seisan/journal';
import { evolve } from '@seisan/kernel';
import { eventually } from '@test/eventually';
import { TestServer } from '@test/http';
import { TestEventStore } from '@test/eventstore';
import { commitsOf } from '@test/journals';
import { startNode } from '@test/nodes';
import { closeAt, market, trade } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import Database from 'better-sqlite3';
import { PARTICIPANT_REPLAY_BYTES, PastStates } from '../../libs/read-models/src/past-states';

const DAYS = ['day-2025-04-02.bin', 'day-2025-04-03.bin', 'day-2025-04-04.bin'];

/** Three days of one trade each, and one more trade on the fourth. */
async function ledger() {
  const server = await TestServer.start();
  const buy = (id: string) => trade(id, 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000');
  await server.operator.run(
    market,
    ['T1', 'T2', 'T3'].map((id) => [buy(id), closeAt({ FUT: '35000' })]),
    buy('T4'),
  );
  const commits = await commitsOf(server.running!.ledger.journal);
  await server.stop();
  return { server, commits };
}

describe('the state of each day', () => {
  let server: TestServer;
  let commits: StoredCommit[];
  const kept = () => readdirSync(server.data).filter((name) => DAYS.includes(name));
  const file = (index: number) => join(server.data, DAYS[index]);

  /** How many trades had to be replayed for the state at the end, which must be that of a whole replay. */
  function tradesReplayed() {
    const whole = RULEBOOK.initialState();
    for (const commit of commits)
      for (const event of eventsOf(openCommit(commit))) evolve(RULEBOOK, whole, event);
    const db = new Database(join(server.data, 'read-models.db'), { readonly: true });
    const folded = jest.spyOn(RULEBOOK.events, 'get');
    const state = new PastStates(db).copyAt(commits.at(-1)!.last);
    const trades = folded.mock.calls.filter(([type]) => type === TradeNovated.type).length;
    folded.mockRestore();
    db.close();
    expect(state).toEqual(structuredClone(whole));
    return trades;
  }

  beforeAll(async () => ({ server, commits } = await ledger()));

  it('is kept by the writer, so that a drill replays no more than a day', () => {
    expect([kept(), tradesReplayed()]).toEqual([DAYS, 1]);
  });

  it('limits what a participant can have replayed of earlier days, when a day is missing', () => {
    const db = new Database(join(server.data, 'read-models.db'), { readonly: true });
    const states = new PastStates(db);
    const [second, third] = [0, 1].map((index) => readStateLabel(file(index))!.checkpoint.position);
    const end = commits.at(-1)!.last;
    const folded = jest.spyOn(RULEBOOK.events, 'get');
    const eventsReplayed = (position: number, maxBytes?: number) => {
      folded.mockClear();
      states.copyAt(position, maxBytes);
      return folded.mock.calls.length;
    };
    expect(eventsReplayed(third - 1, 0)).toBeGreaterThan(0);
    rmSync(file(0));
    expect(() => eventsReplayed(second + 1, 100)).toThrow(`The next day opened at position ${third}`);
    expect(folded).not.toHaveBeenCalled();
    expect(eventsReplayed(end, 0)).toBeGreaterThan(0);
    expect(eventsReplayed(second + 1, 1_000_000)).toBeGreaterThan(0);
    expect([eventsReplayed(second, 0), eventsReplayed(end, 0)]).toEqual([0, 0]);
    folded.mockRestore();
    db.close();
  });

  it('is passed over if it is damaged or of another history, and kept again by the replay', async () => {
    const other = await ledger();
    writeFileSync(file(2), 'damaged');
    rmSync(file(1));
    copyFileSync(join(other.server.data, DAYS[1]), file(1));
    expect([tradesReplayed(), tradesReplayed()]).toEqual([3, 1]);
  });

  it('is kept again by a writer that starts from the journal alone', async () => {
    await server.restartFromJournalAlone();
    await server.stop();
    expect([kept(), tradesReplayed()]).toEqual([DAYS, 1]);
  });
});

describe('a query node with a directory of its own', () => {
  it('keeps the days that it has missed, and each new one, before anybody asks for a drill', async () => {
    const { url: eventstore } = await TestEventStore.start();
    const writer = await TestServer.start({ eventstore });
    const day = (id: string) => [
      trade(id, 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'),
      closeAt({ FUT: '35000' }),
    ];
    await writer.operator.run(market, day('T1'), day('T2'));
    const data = scratchDirectory();
    const node = await startNode(writer.operator.token, { eventstore, data, role: 'query' });
    const daysIn = (directory: string) =>
      DAYS.map((name) => readStateLabel(join(directory, name))).map(
        (label) => label && [label.checkpoint, label.fingerprint],
      );
    await eventually(() => expect(daysIn(data)).toEqual(daysIn(writer.data)));
    await writer.operator.run(day('T3'));
    await eventually(() => expect(daysIn(data)).not.toContain(undefined));
    await node.stop();
    await writer.stop();
    expect(daysIn(data)).toEqual(daysIn(writer.data));
  });
});

describe("a participant's drill", () => {
  it('replays the day that it names, however large, but not a large day before it', async () => {
    const server = await TestServer.start();
    const http = server.operator;
    await http.run(market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'));
    const block = (number: number) => ({
      command: 'novate-trades',
      body: {
        trades: Array.from({ length: 1000 }, (_, row) => [
          `${number}-${row}-`.padEnd(60, 'x'),
          'FUT',
          'ALPHA-H',
          'BRAVO-H',
          1,
          '35000',
        ]),
      },
    });
    for (let number = 0; number * 1000 * 80 < PARTICIPANT_REPLAY_BYTES; number++)
      expect((await http.send(block(number))).status).toBe(200);
    await http.run(closeAt({ FUT: '35000' }));
    await eventually(() => expect(readdirSync(server.data)).toContain(DAYS[0]));
    await http.run(closeAt({ FUT: '35000' }));
    await eventually(() => expect(readdirSync(server.data)).toContain(DAYS[1]));
    const bravo = await http.as('participant', 'BRAVO');
    const drill = (asOf: number | string) => `/v1/drills?defaulters=ALPHA&asOf=${asOf}`;
    rmSync(join(server.data, DAYS[0]));
    const { status, body } = await bravo.get(drill('2025-04-02'));
    expect([status, body.code]).toEqual([422, 'as-of-unanswerable']);
    expect((await bravo.get(drill('2025-04-01'))).status).toBe(200);
    expect((await bravo.get(drill(body.figures.next))).status).toBe(200);
    expect((await http.get(drill('2025-04-02'))).status).toBe(200);
    expect((await bravo.get(drill('2025-04-02'))).status).toBe(200);
  });
});
