import { join } from 'node:path';
import { DEFAULT_STREAM, headAfter, JournalHidden } from '@seisan/journal';
import { itWithTool, makeCertificate } from '@test/certificates';
import { seisan } from '@test/cli';
import { TestEventStore } from '@test/eventstore';
import { DELETED, foreignEvent } from '@test/eventstore-streams';
import { eventually } from '@test/eventually';
import { TestServer } from '@test/http';
import { collateralOf, startNode, untilReadiness } from '@test/nodes';
import { deposit, market, START } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { chain, opened, readAll } from '@test/stores';
import { Connection } from '../../libs/journal/src/eventstore/connection';

describe('a stream that drops events', () => {
  it.each([
    [{ $maxAge: 3600 }, ['max-age']],
    [{ $maxCount: 100 }, ['max-count']],
    [{ $maxCount: 2 }, ['max-count', 'truncated']],
    [{ $tb: 1 }, ['truncated']],
    [{ $tb: 5 }, ['truncated']],
    [{ $cacheControl: 10 }, []],
  ])('is known by its settings and its start: %j', async (settings, kinds) => {
    const node = await TestEventStore.start();
    const journal = opened({ eventstore: node.url });
    await journal.append(chain([2, 3]));
    node.streams.configure(DEFAULT_STREAM, settings);
    expect((await journal.hazards()).map(({ kind }) => kind)).toEqual(kinds);
  });

  it('raises an alert, at the start and while running, and the writer is not ready until it is mended', async () => {
    const node = await TestEventStore.start();
    node.streams.configure(DEFAULT_STREAM, { $maxAge: 86400 });
    const server = await TestServer.start({ eventstore: node.url });
    const http = server.operator;
    const expectAlert = (status: string, text: RegExp) =>
      eventually(async () =>
        expect(await http.items('alerts')).toMatchObject([
          { kind: 'journal-truncated', status, text: expect.stringMatching(text) },
        ]),
      );
    await expectAlert('open', /\$maxAge 86400/);
    await http.run(market);

    node.streams.configure(DEFAULT_STREAM, { $maxCount: 5 });
    await expectAlert('open', /\$maxCount 5.*no longer shows its first events/);
    expect((await untilReadiness(http, 503)).detail).toBe(
      'The database is dropping events from the journal.',
    );
    expect((await http.get('/metrics')).body).toMatch(/^seisan_journal_hazards 2/m);

    node.streams.configure(DEFAULT_STREAM, {});
    await expectAlert('cleared', /\$maxCount 5/);
    await untilReadiness(http, 200);
    await server.stop();
  });
});

describe('a stream that shows none of its events', () => {
  it.each([
    ['have all expired', { $maxAge: 60 }, 'Remove $maxAge and $tb'],
    ['have all been truncated', { $tb: 1000 }, 'Remove $maxAge and $tb'],
    ['have been deleted', { $tb: DELETED }, 'Remove $maxAge and $tb'],
    ['have been deleted for good', undefined, 'restore the journal to a new stream'],
  ])('is not taken for an empty journal when they %s', async (_how, settings, advice) => {
    const { url, streams } = await TestEventStore.start();
    const journal = opened({ eventstore: url });
    const [commit] = chain([2]);
    await journal.append([commit]);
    streams.second += 61;
    if (settings) streams.configure(DEFAULT_STREAM, settings);
    else streams.tombstones.add(DEFAULT_STREAM);
    for (const ask of [
      () => journal.head(),
      () => journal.holds(headAfter(commit)),
      () => readAll(journal),
    ]) {
      const error = await ask().catch((thrown) => thrown);
      expect([error instanceof JournalHidden, error.message]).toEqual([
        true,
        expect.stringContaining(advice),
      ]);
    }
    expect(await journal.hazards()).toHaveLength(1);
  });

  it.each([[{ $maxAge: 60 }], [{ $tb: DELETED }]])(
    'is not taken to have lost them if %j is lifted between two reads',
    async (settings) => {
      const { url, streams } = await TestEventStore.start();
      const journal = opened({ eventstore: url });
      const [commit] = chain([2]);
      await journal.append([commit]);
      streams.second += 61;
      const { readIfFound } = Object.getOwnPropertyDescriptors(Connection.prototype);
      const spy = jest.spyOn(Connection.prototype, 'readIfFound');
      const askWhileLifted = <T>(ask: () => Promise<T>) => {
        streams.configure(DEFAULT_STREAM, settings);
        spy.mockImplementationOnce(function (this: Connection, request) {
          return readIfFound.value!.call(this, request).finally(() => streams.configure(DEFAULT_STREAM, {}));
        });
        return ask().catch((error) => (error instanceof JournalHidden ? ask() : Promise.reject(error)));
      };
      const answers = [
        await askWhileLifted(() => journal.holds(headAfter(commit))),
        await askWhileLifted(() => journal.head()),
      ];
      spy.mockRestore();
      expect(answers).toEqual([true, headAfter(commit)]);
    },
  );

  it('keeps the writer waiting, with no advice to accept a loss, until the setting has gone', async () => {
    const { url, streams } = await TestEventStore.start();
    const server = await TestServer.start({ eventstore: url });
    const http = server.operator;
    await http.run(market, deposit('ALPHA-H', '100'));
    streams.configure(DEFAULT_STREAM, { $maxAge: 60 });
    // The node can cease to be ready before its writer has looked, and until then an append succeeds. The alert may
    // be such an append, so time goes on until that has expired too.
    await eventually(async () => {
      streams.second += 61;
      expect((await http.get('/health/writer')).status).toBe(503);
    });
    expect((await http.get('/health/ready')).status).toBe(503);
    expect((await http.send(deposit('ALPHA-H', '1'))).status).toBe(503);

    streams.configure(DEFAULT_STREAM, {});
    await untilReadiness(http, 200);
    expect(await collateralOf(http, 'ALPHA-H', await http.run(deposit('ALPHA-H', '5')))).toBe('105');
    expect(JSON.stringify(server.log.lines)).not.toContain('accept-loss');
    await server.stop();
  });
});

describe("a stream's ACL", () => {
  itWithTool(
    'openssl',
    'is set by init, and a writer that it keeps out says so and is not ready',
    async () => {
      const certificate = makeCertificate();
      const node = await TestEventStore.start({ ...certificate, login: ['admin:a', 'clerk:c', 'viewer:v'] });
      const as = (login: string) =>
        `esdb://${login}@localhost:${node.port}?tlsCAFile=${certificate.certFile}`;
      const data = scratchDirectory();
      const acl = ['--acl-writers', 'clerk', '--acl-readers', 'viewer'];
      expect((await seisan('init', '--data', data, ...acl)).stderr).toContain(
        'An ACL is for a journal in EventStoreDB',
      );
      const made = await seisan(
        'init',
        '--data',
        data,
        '--eventstore',
        as('admin:a'),
        '--simulated',
        START,
        ...acl,
      );
      const both = ['clerk', 'viewer'];
      const $acl = { $r: both, $w: ['clerk'], $d: '$admins', $mr: both, $mw: '$admins' };
      expect([made.stderr, node.streams.settings(DEFAULT_STREAM)]).toEqual(['', { $acl }]);

      const { http, log, stop } = await startNode(JSON.parse(made.stdout).operatorToken, {
        data,
        eventstore: as('viewer:v'),
      });
      for (const route of ['/health/ready', '/health/writer']) {
        expect((await http.get(route)).body).toMatchObject({
          status: 503,
          detail: 'The database does not let this user write the journal.',
        });
      }
      expect(log.lines.find(({ level }) => level === 'error')?.facts.err.message).toContain(
        "The stream's ACL does not allow this to the user viewer.",
      );
      expect((await http.post('/v1/tokens', { role: 'auditor' })).status).toBe(503);

      node.streams.configure(DEFAULT_STREAM, { $acl: { ...$acl, $w: both } });
      await untilReadiness(http, 200);
      expect(await http.items('tokens')).toHaveLength(1);
      await stop();

      node.streams.configure(DEFAULT_STREAM, { $acl: { $mr: 'clerk' } });
      expect(await opened({ eventstore: as('viewer:v') }, 'read').hazards()).toMatchObject([
        { kind: 'unreadable-settings' },
      ]);
    },
  );
});

describe('a foreign event at the end of the stream', () => {
  it('stops the writer, which names it, and every commit before it is carried into a new stream', async () => {
    const node = await TestEventStore.start();
    const server = await TestServer.start({ eventstore: node.url });
    await server.operator.run(market);
    const first = (await server.operator.send(deposit('ALPHA-H', '100'), 'key')).body;
    const { position } = first;
    node.streams.events(DEFAULT_STREAM).push(foreignEvent());
    const damage = `damaged at position ${position + 1}`;
    await eventually(async () =>
      expect((await server.operator.get('/health/ready')).body.detail).toContain(damage),
    );
    await server.stop();

    const backup = join(scratchDirectory(), 'backup');
    const saved = await seisan('backup', '--eventstore', node.url, '--to', backup);
    expect(saved).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`The ${position} events before it are in the backup`),
    });
    expect((await opened({ file: join(backup, 'journal.db') }, 'read').head()).position).toBe(position);

    const copied = await seisan(
      'journal',
      'copy',
      '--from',
      node.url,
      '--to',
      node.url,
      '--to-stream',
      'second',
      '--salvage',
    );
    expect(copied.code).toBe(0);
    expect(JSON.parse(copied.stdout)).toMatchObject({
      position,
      copied: position,
      damage: expect.stringContaining(damage),
    });

    const { http } = await startNode(server.operator.token, {
      data: server.data,
      eventstore: node.url,
      stream: 'second',
    });
    expect((await http.send(deposit('ALPHA-H', '100'), 'key')).body).toEqual(first);
    expect(await collateralOf(http, 'ALPHA-H', await http.run(deposit('ALPHA-H', '5')))).toBe('105');
  });
});
