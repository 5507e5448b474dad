import { copyFileSync, existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { prepareLedger } from '@seisan/api';
import { RULEBOOK } from '@seisan/clearing';
import { checkpointInFile, readStateLabel, tryLock } from '@seisan/journal';
import { Projector, type Shapes } from '@seisan/read-models';
import { seisan } from '@test/cli';
import { eventually } from '@test/eventually';
import { TestServer } from '@test/http';
import { collateralOf, startNode } from '@test/nodes';
import { closeAt, deposit, market, trade } from '@test/orders';
import { recordingLog, scratchDirectory } from '@test/scratch';
import { preparedFolder } from '../../apps/api/src/ledger/preparation';
import { shapes } from '../../apps/api/src/ledger/shapes';

const THIS_RELEASE = structuredClone(shapes());
const EVERYTHING = { state: 'older', core: 'older' };

/** A running node of a release that differed from this one in these shapes, and has cleared two days. */
async function olderRelease(change: Partial<Shapes>) {
  const server = await TestServer.start();
  await server.stop();
  const resumeAsOlder = async () => {
    Object.assign(shapes(), change);
    await server.resume().finally(() => Object.assign(shapes(), THIS_RELEASE));
  };
  await resumeAsOlder();
  const day = (id: string) => [trade(id, 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'), closeAt({ FUT: '35120' })];
  await server.operator.run(market, day('T1'), day('T2'));
  await eventually(() => expect(readdirSync(server.data)).toContain('day-2025-04-03.bin'));
  const prepare = () => prepareLedger({ data: server.data }, recordingLog());
  return { server, resumeAsOlder, prepare, folder: join(server.data, preparedFolder()) };
}

/** The types of the events that the writer folded into its state meanwhile. */
async function replayedBy(work: () => Promise<unknown>) {
  const folded = jest.spyOn(RULEBOOK.events, 'get');
  await work();
  const types = new Set(folded.mock.calls.map(([type]) => type));
  folded.mockRestore();
  return types;
}

const filesTaken = (log: ReturnType<typeof recordingLog>) =>
  log.lines.flatMap(({ facts }) => facts.files ?? []);

describe('a release that is prepared beside a running node', () => {
  it('leaves that node serving, and starts by reading only what has happened since', async () => {
    const { server, resumeAsOlder, prepare, folder } = await olderRelease(EVERYTHING);
    const http = server.operator;
    const { position } = server.running!.ledger;
    expect(await prepare()).toEqual({ position, prepared: ['state', 'read-models'] });
    expect(checkpointInFile(join(folder, 'read-models.db'))?.position).toBe(position);
    const instructions = await http.items('settlement-instructions');

    await server.stop();
    await resumeAsOlder();
    expect(filesTaken(server.log)).toEqual([]);
    const late = (await http.send(deposit('ALPHA-H', '100'), 'key')).body;
    await server.stop();

    const replayed = await replayedBy(() => server.resume());
    expect([replayed.has(late.events[0].type), replayed.has('TradeNovated')]).toEqual([true, false]);
    expect([filesTaken(server.log), existsSync(folder)]).toEqual([
      ['read-models.db', 'index.db', 'snapshot.bin'],
      false,
    ]);
    expect(readStateLabel(join(server.data, 'day-2025-04-02.bin'))?.fingerprint).toBe(THIS_RELEASE.state);
    expect((await http.send(deposit('ALPHA-H', '100'), 'key')).body).toEqual(late);
    expect(await http.items('settlement-instructions')).toEqual(instructions);
    expect(JSON.parse((await seisan('verify', '--data', server.data)).stdout)).toMatchObject({
      ok: true,
      readModels: [{ position: late.position }],
    });
  });

  it('rebuilds only the view that changed, from a copy, and nothing once it is serving', async () => {
    const lists = { ...THIS_RELEASE.lists, settlementInstructions: 'older' };
    const { server, prepare } = await olderRelease({ lists });
    const instructions = await server.operator.items('settlement-instructions');
    const projected = jest.spyOn(Projector.prototype, 'project');
    expect((await prepare()).prepared).toEqual(['read-models']);
    expect(projected.mock.calls.flat(2).filter(({ first }) => first === 1)).toEqual([]);
    projected.mockRestore();
    await server.stop();
    server.log.lines.length = 0;
    await server.resume();
    expect(await server.operator.items('settlement-instructions')).toEqual(instructions);
    expect(server.log.lines.filter(({ facts }) => facts.views)).toEqual([]);
    expect(JSON.parse((await seisan('prepare', '--data', server.data)).stdout).prepared).toEqual([]);
  });

  it('stands by on its own read models, and takes its state when the old writer stops', async () => {
    const { server, prepare } = await olderRelease(EVERYTHING);
    await prepare();
    const standby = await startNode(server.operator.token, { data: server.data, standby: {} });
    expect(filesTaken(standby.log)).toEqual(['read-models.db']);
    await server.operator.run(deposit('ALPHA-H', '100'));
    const replayed = await replayedBy(async () => {
      await server.stop();
      await eventually(() => expect(standby.ledger.duty).toBe('writer'));
    });
    expect(replayed.has('TradeNovated')).toBe(false);
    expect(await collateralOf(standby.http, 'ALPHA-H', await standby.http.run(deposit('ALPHA-H', '5')))).toBe(
      '105',
    );
    await standby.stop();
  });

  it('will not start while it is still being prepared, and finishes a switch that a crash cut short', async () => {
    const { server, prepare, folder } = await olderRelease(EVERYTHING);
    const first = (await server.operator.send(deposit('ALPHA-H', '100'), 'key')).body;
    await prepare();
    await server.stop();
    const lock = tryLock(join(server.data, 'prepare.lock'))!;
    await expect(server.resume()).rejects.toThrow('seisan prepare is running');
    lock.release();

    renameSync(join(folder, 'index.db'), join(server.data, 'index.db'));
    expect((await replayedBy(() => server.resume())).has('TradeNovated')).toBe(false);
    expect((await server.operator.send(deposit('ALPHA-H', '100'), 'key')).body).toEqual(first);
  });

  it('stops if the journal has lost events that only the prepared files saw', async () => {
    const { server, resumeAsOlder, prepare } = await olderRelease(EVERYTHING);
    await server.stop();
    const copy = scratchDirectory();
    const filesIn = (directory: string) =>
      readdirSync(directory).filter((name) => /\.(db|bin|db-wal|db-shm)$/.test(name));
    for (const name of filesIn(server.data)) copyFileSync(join(server.data, name), join(copy, name));
    await resumeAsOlder();
    const seen = await server.operator.run(deposit('ALPHA-H', '100'));
    await prepare();
    await server.stop();
    // A stop leaves a write-ahead log only if a reader closes last, so there may be one now that the copy lacks.
    for (const name of filesIn(server.data)) rmSync(join(server.data, name));
    for (const name of filesIn(copy)) copyFileSync(join(copy, name), join(server.data, name));

    await expect(server.resume()).rejects.toThrow(new RegExp(`prepared-.* has seen it reach ${seen}`));
    const node = await startNode(server.operator.token, { data: server.data, acceptLoss: seen });
    await eventually(async () =>
      expect(await node.http.items('alerts')).toContainEqual(
        expect.objectContaining({ kind: 'journal-rolled-back' }),
      ),
    );
    await node.stop();
  });
});
