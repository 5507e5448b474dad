import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RULEBOOK, TradeNovated } from '@seisan/clearing';
import { eventsOf, openCommit, type StoredCommit } from '@seisan/journal';
import { evolve } from '@seisan/kernel';
import { TestServer } from '@test/http';
import { commitsOf } from '@test/journals';
import { closeAt, market, trade } from '@test/orders';
import Database from 'better-sqlite3';
import { PastStates } from '../../libs/read-models/src/past-states';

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
