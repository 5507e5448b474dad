import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createLedger, serve } from '@seisan/api';
import { checkpointInFile, DEFAULT_STREAM } from '@seisan/journal';
import { startSeisan } from '@test/cli';
import { TestEventStore } from '@test/eventstore';
import { Http, TestServer } from '@test/http';
import { collateralOf, startNode } from '@test/nodes';
import { deposit, judgement, market, order } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { flagsFor, type Store } from '@test/stores';
import Database from 'better-sqlite3';

/** A ledger with a deposit of 100 up to position `older`, and one of 20 after it, up to `seen`. */
async function ledgerOn(kind: string) {
  const node = kind === 'SQLite' ? undefined : await TestEventStore.start();
  const store: Store = node ? { eventstore: node.url } : {};
  const server = await TestServer.start(store);
  const older = await server.operator.run(market, deposit('ALPHA-H', '100'));
  const seen = await server.operator.run(deposit('ALPHA-H', '20'));
  const putBack = (to = older) =>
    node?.streams.events(DEFAULT_STREAM).splice(to) ??
    new Database(join(server.data, 'journal.db')).exec(`DELETE FROM commits WHERE first > ${to}`).close();
  return {
    server,
    store,
    older,
    seen,
    putBack,
    token: server.operator.token,
    place: { ...store, data: server.data },
  };
}

describe.each(['SQLite', 'the EventStoreDB stand-in'])(
  'a journal put back to an older copy, on %s',
  (kind) => {
    it('stops every kind of node, and is gone on with only on an explicit word, which is journalled', async () => {
      const { server, older, seen, putBack, token, place } = await ledgerOn(kind);
      const formerUrl = server.url;
      await server.stop();
      putBack();
      const files = ['snapshot.bin', 'index.db', 'read-models.db'];
      const contents = () => files.map((name) => readFileSync(join(server.data, name)).toString('base64'));
      const before = contents();
      for (const options of [
        {},
        { role: 'query' as const },
        { standby: { watch: formerUrl } },
        { acceptLoss: older },
      ]) {
        await expect(startNode(token, { ...place, ...options })).rejects.toThrow(
          new RegExp(`ends at position ${older}, but .* has seen it reach ${seen}.*--accept-loss ${seen}$`),
        );
      }
      expect(contents()).toEqual(before);

      const { http, stop } = await startNode(token, { ...place, acceptLoss: seen });
      const minPosition = await http.run(deposit('ALPHA-H', '3'));
      expect(await collateralOf(http, 'ALPHA-H', minPosition)).toBe('103');
      const [accepted] = await http.items('events', { type: 'JournalLossAccepted' });
      expect(accepted).toMatchObject({
        position: older + 1,
        data: { seenPosition: seen, endPosition: older },
      });
      const evidence = join(server.data, accepted.data.evidence);
      expect(readdirSync(evidence)).toEqual(expect.arrayContaining(files));
      expect(checkpointInFile(join(evidence, 'read-models.db'))?.position).toBe(seen);
      expect(await http.items('alerts')).toMatchObject([{ kind: 'journal-rolled-back', status: 'open' }]);

      const review = order('review-journal-loss', { seenPosition: seen, ...judgement });
      await http.run(review);
      expect(await http.items('alerts')).toMatchObject([{ status: 'cleared' }]);
      expect((await http.send(review)).body.code).toBe('unknown-journal-loss');
      await stop();
    });

    it('ends a running writer, which remembers how far it had got', async () => {
      const { server, store, seen, putBack, token, place } = await ledgerOn(kind);
      await server.stop();
      const running = await startSeisan(['serve', '--data', server.data, '--port', '0', ...flagsFor(store)]);
      const { position } = (await new Http(running, token).send(deposit('ALPHA-H', '1'))).body;
      const exited = once(running.child, 'close');
      putBack(seen);
      expect((await exited)[0]).toBe(1);
      expect(running.output()).toContain(
        `seisan: The journal ends at position ${seen}, but this node has seen it reach ${position}.`,
      );

      for (const name of readdirSync(server.data))
        if (name.startsWith('read-models')) rmSync(join(server.data, name));
      await expect(startNode(token, place)).rejects.toThrow(`last-seen.json has seen it reach ${position}`);
    });
  },
);

describe('a journal that has gone on with another history', () => {
  it('stops a running query node, and the old writer at its next start, whatever release made their files', async () => {
    const { server, store, seen, putBack, token, place } = await ledgerOn('the stand-in');
    const query = await startNode(token, { ...store, data: scratchDirectory(), role: 'query' });
    await server.stop();
    putBack();
    const stranger = await startNode(token, { ...store, data: scratchDirectory() });
    await stranger.http.run(deposit('BRAVO-H', '1'), deposit('BRAVO-H', '2'));

    expect((await query.ledger.halted).message).toContain(`--accept-loss ${seen}`);
    expect((await query.http.get('/v1/accounts')).status).toBe(503);
    expect((await query.http.get('/health/ready')).status).toBe(503);

    for (const name of ['snapshot.bin', 'index.db']) rmSync(join(server.data, name));
    new Database(join(server.data, 'read-models.db'))
      .exec("UPDATE checkpoint SET fingerprint = 'other'")
      .close();
    await expect(startNode(token, place)).rejects.toThrow(
      new RegExp(`ends at position ${seen + 1}, but it is not the history that .* has seen up to ${seen}`),
    );
  });
});

describe('a journal that is gone altogether', () => {
  it('is not made anew over the files that remember it', async () => {
    const { server, seen, putBack, place } = await ledgerOn('the stand-in');
    await server.stop();
    putBack(0);
    await expect(serve({ ...place, port: 0, log: server.log, acceptLoss: seen })).rejects.toThrow(
      'Put the journal back',
    );
    rmSync(join(server.data, 'journal.db.seeded'));
    await expect(createLedger(place, undefined, server.log)).rejects.toThrow(`has seen it reach ${seen}`);
    expect(existsSync(join(server.data, 'evidence'))).toBe(false);
  });
});
