import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { itWithTool } from '@test/certificates';
import { startSeisan } from '@test/cli';
import { eventually } from '@test/eventually';
import { Http, TestServer } from '@test/http';
import { collateralOf, untilReadiness } from '@test/nodes';
import { closeAt, deposit, market, trade } from '@test/orders';
import { type Store, STORES } from '@test/stores';
import Database from 'better-sqlite3';

async function open(store: Store = {}) {
  const server = await TestServer.start(store);
  await server.operator.run(market);
  return server;
}

const firstError = ({ log }: TestServer) =>
  log.lines.find(({ level }) => level === 'error')?.facts.err.message;

describe('a full disk', () => {
  itWithTool('prlimit', 'gets 503 and loses nothing, and the writer goes on once there is room', async () => {
    const server = await open();
    await server.stop();
    const running = await startSeisan(['serve', '--data', server.data, '--port', '0']);
    const http = new Http(running, server.operator.token);
    // A soft limit on the size of the child's files, which any user may set and lift.
    const limitFiles = (bytes: number | 'unlimited') =>
      execFileSync('prlimit', ['--pid', String(running.child.pid), `--fsize=${bytes}:`]);
    const pay = (n: number) => http.send(deposit('ALPHA-H', '1'), `key-${n}`);

    const paid = 5;
    for (let n = 0; n < paid; n++) expect((await pay(n)).status).toBe(200);
    // Room for half a page, so that the write is torn.
    limitFiles(statSync(join(server.data, 'journal.db-wal')).size + 8000);
    for (const { body, headers } of [await pay(paid), await pay(paid + 1)]) {
      expect([body.code, headers.get('retry-after')]).toEqual(['journal-unavailable', '1']);
    }
    expect((await http.get('/health/live')).status).toBe(200);
    expect((await http.get('/health/ready')).status).toBe(503);

    limitFiles('unlimited');
    await untilReadiness(http, 200);
    const replies = await Promise.all(Array.from({ length: paid + 2 }, (_, n) => pay(n)));
    expect(replies.map(({ status }) => status)).toEqual(Array(paid + 2).fill(200));
    await running.stop('SIGKILL');
    await server.restartFromJournalAlone();
    expect(await collateralOf(server.operator, 'ALPHA-H')).toBe(String(paid + 2));
  });
});

describe('a corrupt snapshot', () => {
  it('is passed over for the journal, though it would still load', async () => {
    const server = await open();
    await server.operator.run(
      deposit('ALPHA-H', '987654321'),
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'),
      closeAt({ FUT: '35010' }),
    );
    const state = structuredClone(server.running!.ledger.sequencer.state);
    await server.stop();
    const file = join(server.data, 'snapshot.bin');
    const sound = readFileSync(file, 'latin1');
    expect(sound).toContain('BRAVO');

    for (const damaged of [sound.replaceAll('BRAVO', 'BRAVE'), sound.slice(0, 500), '']) {
      writeFileSync(file, damaged, 'latin1');
      await server.resume();
      expect(server.log.lines.splice(0).filter(({ level }) => level === 'warn')).toMatchObject([
        { message: 'Ignoring the snapshot' },
      ]);
      expect(structuredClone(server.running!.ledger.sequencer.state)).toEqual(state);
      await server.stop();
    }
  });
});

describe('a projector that throws', () => {
  it('does not stop the writer, makes the node not ready, and counts nothing twice afterwards', async () => {
    const server = await open();
    const http = server.operator;
    // It fails at the last step of a transaction, with the balances already written.
    const db = new Database(join(server.data, 'read-models.db'));
    db.exec(
      "CREATE TRIGGER broken BEFORE UPDATE ON checkpoint BEGIN SELECT RAISE(ABORT, 'Out of order'); END",
    );
    expect((await http.send(deposit('ALPHA-H', '100'))).status).toBe(200);
    await untilReadiness(http, 503);
    await eventually(() => expect(firstError(server)).toContain('Out of order'));
    const { position } = (await http.send(deposit('ALPHA-H', '20'))).body;
    expect((await http.get('/health/writer')).status).toBe(200);

    db.exec('DROP TRIGGER broken');
    db.close();
    expect(await eventually(() => collateralOf(http, 'ALPHA-H', position))).toBe('120');
    await untilReadiness(http, 200);
    expect((await http.get('/metrics')).body).toMatch(/^seisan_projection_failures_total [1-9]/m);
  });

  it('on damaged pages rebuilds the read models', async () => {
    const server = await open();
    await server.stop();
    const file = join(server.data, 'read-models.db');
    const db = new Database(file);
    const page = db
      .prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'commits'")
      .pluck()
      .get() as number;
    const size = db.pragma('page_size', { simple: true }) as number;
    db.close();
    writeFileSync(file, readFileSync(file).fill(0xff, (page - 1) * size, page * size));
    await server.resume();
    const { position } = (await server.operator.send(deposit('ALPHA-H', '100'))).body;
    expect(await eventually(() => collateralOf(server.operator, 'ALPHA-H', position))).toBe('100');
    expect(firstError(server)).toContain('malformed');
  });
});

describe.each(STORES)('one key sent many times at once, on %s', (_name, newStore) => {
  it('does the work once: the same request gets the same answer, and another gets 409', async () => {
    const { operator } = await open(await newStore());
    const amounts = Array.from({ length: 20 }, (_, n) => (n % 2 ? '100' : '7'));
    const replies = await Promise.all(
      amounts.map((amount) => operator.send(deposit('ALPHA-H', amount), 'key')),
    );
    const { body } = replies.find(({ status }) => status === 200)!;
    const winner = body.events[0].data.amount;
    expect(replies.map((reply) => (reply.status === 200 ? reply.body : reply.status))).toEqual(
      amounts.map((amount) => (amount === winner ? body : 409)),
    );
    expect(await collateralOf(operator, 'ALPHA-H', body.position)).toBe(winner);
  });
});
