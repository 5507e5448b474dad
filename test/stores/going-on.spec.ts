import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyLedger, DataDirectory } from '@seisan/api';
import { DEFAULT_STREAM, headAfter } from '@seisan/journal';
import { itWithTool, makeCertificate } from '@test/certificates';
import { seisan } from '@test/cli';
import { TestEventStore } from '@test/eventstore';
import { foreignEvent } from '@test/eventstore-streams';
import { eventually } from '@test/eventually';
import { TestServer } from '@test/http';
import { collateralOf, startNode, untilReadiness } from '@test/nodes';
import { deposit, market, order } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { chain, opened } from '@test/stores';
import Database from 'better-sqlite3';

/** A stopped ledger that has seen a deposit of 20 which its journal, with one of 100, has lost. */
async function putBack() {
  const server = await TestServer.start();
  const older = await server.operator.run(market, deposit('ALPHA-H', '100'));
  const seen = await server.operator.run(deposit('ALPHA-H', '20'));
  await server.stop();
  new Database(join(server.data, 'journal.db')).exec(`DELETE FROM commits WHERE first > ${older}`).close();
  return { data: server.data, token: server.operator.token, seen };
}

describe('a standby whose journal has been put back', () => {
  it('can take over once it has accepted the loss, and starts again without the option', async () => {
    const { data, token, seen } = await putBack();
    const { http, stop } = await startNode(token, { data, standby: {}, acceptLoss: seen });
    await untilReadiness(http, 200);
    expect(await collateralOf(http, 'ALPHA-H', await http.run(deposit('ALPHA-H', '3')))).toBe('103');
    await stop();
    await untilReadiness((await startNode(token, { data, standby: {} })).http, 200);
  });

  it("stops if it learns of the loss only from the writer's index, as it takes over", async () => {
    const { data, token, seen } = await putBack();
    for (const name of ['snapshot.bin', 'read-models.db']) rmSync(join(data, name));
    const lock = new DataDirectory(data).lockForWriting();
    const { ledger } = await startNode(token, { data, standby: {} });
    lock.release();
    expect((await ledger.halted).message).toContain(`index.db has seen it reach ${seen}`);
  });
});

describe('an embedded journal that is taken from under its writer', () => {
  it.each([
    ['deleted', (file: string) => rmSync(file)],
    ['replaced', (file: string) => (rmSync(file), writeFileSync(file, ''))],
  ])('stops the writer, which saves all that it had acknowledged, when it is %s', async (_how, takeAway) => {
    const server = await TestServer.start();
    const position = await server.operator.run(market, deposit('ALPHA-H', '100'));
    takeAway(join(server.data, 'journal.db'));
    const { message } = await server.running!.ledger.halted;
    expect(message).toContain(`deleted or replaced while this node, at position ${position}, was using it`);
    expect((await server.operator.send(deposit('ALPHA-H', '1'))).status).toBe(503);
    await server.stop();

    const data = /into (.*)\.$/.exec(message)![1]!;
    expect(existsSync(join(data, 'journal.db'))).toBe(true);
    const { http } = await startNode(server.operator.token, { data });
    expect(await collateralOf(http, 'ALPHA-H', position)).toBe('100');
  });
});

describe("a node's read models", () => {
  it('give back what the journal has lost, blocks too, as far as their chain is sound', async () => {
    const server = await TestServer.start();
    const { data, operator } = server;
    const older = await operator.run(market);
    const trades = Array.from({ length: 500 }, (_, n) => [`T${n}`, 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000']);
    const seen = await operator.run(order('novate-trades', { trades }), deposit('ALPHA-H', '100'));
    expect(await collateralOf(operator, 'ALPHA-H', seen)).toBe('100');
    await server.stop();
    new Database(join(data, 'journal.db')).exec(`DELETE FROM commits WHERE first > ${older}`).close();
    const file = join(data, 'read-models.db');

    const mended = await seisan('journal', 'copy', '--from', file, '--to', data);
    expect(JSON.parse(mended.stdout)).toMatchObject({ position: seen, copied: 2 });
    await server.resume();
    expect(await operator.items('positions', { account: 'ALPHA-H' })).toMatchObject([{ long: 500 }]);
    await server.stop();

    // With its quotes, since the bare digits may also be in the hash that vouches for the commit before.
    const forged = `CAST(replace(CAST(bytes AS TEXT), '"100"', '"900"') AS BLOB)`;
    new Database(file).exec(`UPDATE commits SET bytes = ${forged} WHERE last = ${seen}`).close();
    const copyFrom = (source: string) => copyLedger({ data: source }, { data: scratchDirectory() });
    expect(await copyFrom(file)).toMatchObject({ head: { position: seen - 1 }, damage: { position: seen } });
    await expect(copyFrom(join(data, 'index.db'))).rejects.toThrow('is not a file of read models');
  });
});

describe('a foreign event', () => {
  it('is named by a query node too', async () => {
    const { url: eventstore, streams } = await TestEventStore.start();
    const server = await TestServer.start({ eventstore });
    await server.stop();
    const { http } = await startNode(undefined, { eventstore, data: scratchDirectory(), role: 'query' });
    const position = streams.events(DEFAULT_STREAM).push(foreignEvent());
    await eventually(async () =>
      expect((await http.get('/health/ready')).body.detail).toContain(`damaged at position ${position}`),
    );
  });
});

describe('a copy into a new stream', () => {
  itWithTool('openssl', "is given an ACL, and leaves another ledger's as it is", async () => {
    const certificate = makeCertificate();
    const { port, streams } = await TestEventStore.start({ ...certificate, login: ['admin:a'] });
    const eventstore = `esdb://admin:a@localhost:${port}?tlsCAFile=${certificate.certFile}`;
    const commits = chain([2, 1]);
    await opened({ eventstore }).append(commits);
    await opened({ eventstore, stream: 'other' }).append(chain([1]));
    streams.events(DEFAULT_STREAM).push(foreignEvent());
    const salvage = ['journal', 'copy', '--salvage', '--from', eventstore];
    const into = (stream: string, ...flags: string[]) =>
      seisan(...salvage, '--to', eventstore, '--to-stream', stream, ...flags);
    const acl = ['--acl-writers', 'clerk', '--acl-readers', 'viewer'];

    const [guarded, open, other, embedded] = await Promise.all([
      into('second', ...acl),
      into('open'),
      into('other', ...acl),
      seisan(...salvage, '--to', scratchDirectory(), ...acl),
    ]);
    expect([guarded.stderr, JSON.parse(guarded.stdout)]).toMatchObject(['', headAfter(commits[1]!)]);
    expect(streams.settings('second')).toMatchObject({ $acl: { $w: ['clerk'], $r: ['clerk', 'viewer'] } });
    expect(open).toMatchObject({ code: 0, stderr: expect.stringContaining('ACL was not set') });
    expect([other.code, streams.settings('other')]).toEqual([1, {}]);
    expect(embedded.stderr).toContain('An ACL is for a copy in EventStoreDB');
  });

  it('is no salvage if the stream has lost its start', async () => {
    const { url, streams } = await TestEventStore.start();
    await opened({ eventstore: url }).append(chain([2, 1]));
    streams.configure(DEFAULT_STREAM, { $tb: 2 });
    expect(
      await seisan('journal', 'copy', '--from', url, '--to', url, '--to-stream', 'second', '--salvage'),
    ).toMatchObject({ code: 1, stderr: expect.stringContaining('go on from a backup') });
  });
});
