import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyLedger } from '@seisan/api';
import { seisan } from '@test/cli';
import { TestEventStore } from '@test/eventstore';
import { Http, serveInTest, TestServer } from '@test/http';
import { closeAt, market, trade } from '@test/orders';
import { scratchDirectory } from '@test/scratch';

let server: TestServer;
const kept = scratchDirectory();
const [backup, exported, checkpoints] = ['backup', 'export.jsonl', 'checkpoints.jsonl'].map((name) =>
  join(kept, name),
);

async function expectSuccess(...args: string[]) {
  const { code, stdout, stderr } = await seisan(...args);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

beforeAll(async () => {
  server = await TestServer.start();
  await server.operator.run(
    market,
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
    closeAt({ FUT: '35120' }),
  );
});

describe("an auditor's commands, in turn, on a running ledger", () => {
  it('backs up while trades come in', async () => {
    let copying = true;
    const copied = expectSuccess('backup', '--data', server.data, '--to', backup).finally(
      () => (copying = false),
    );
    for (let n = 0; copying && n < 200; n++)
      await server.operator.run(trade(`L${n}`, 'FUT', 'CEDAR-H', 'BRAVO-H', 1, '35000'));
    expect(JSON.parse(await copied)).toMatchObject({ ok: true, closes: 1 });
  });

  it('tells from saved checkpoints that the backup lacks a close, until it is brought up to date', async () => {
    await server.operator.run(closeAt({ FUT: '35100' }));
    writeFileSync(
      checkpoints,
      await expectSuccess('get', 'checkpoints', '--url', server.url, '--token', server.operator.token!),
    );
    const stale = await seisan('verify', '--data', backup, '--checkpoint', checkpoints);
    expect(stale).toMatchObject({ code: 1, stderr: expect.stringMatching(/at position \d+: it ends here/) });
    expect(JSON.parse(await expectSuccess('backup', '--data', server.data, '--to', backup))).toMatchObject({
      closes: 2,
    });
  });

  it('restores a ledger with the same books and tokens', async () => {
    const data = join(kept, 'restored');
    await expectSuccess('restore', '--from', backup, '--data', data, '--checkpoint', checkpoints);
    const restored = await serveInTest({ data, log: server.log });
    try {
      const http = new Http(restored, server.operator.token);
      for (const list of ['events', 'positions', 'settlement-instructions']) {
        expect(await http.items(list)).toEqual(await server.operator.items(list));
      }
      await http.run(closeAt({ FUT: '35000' }));
    } finally {
      await restored.close();
    }
    const again = await seisan('restore', '--from', backup, '--data', data);
    expect(again).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Restore into an empty directory'),
    });
  });

  it('exports, and replays the export to what asOf gives', async () => {
    await expectSuccess('export', '--data', server.data, '--out', exported);
    expect(await expectSuccess('export', '--data', server.data)).toBe(readFileSync(exported, 'utf8'));
    const { lists } = JSON.parse(await expectSuccess('replay', '--export', exported, '--to', '2025-04-01'));
    for (const list of ['positions', 'margin-balances', 'settlement-instructions']) {
      expect(lists[list]).toEqual(await server.operator.items(list, { asOf: '2025-04-01' }));
    }
  });

  it('reads the same from EventStoreDB', async () => {
    const { url } = await TestEventStore.start();
    const { head } = await copyLedger({ data: server.data }, { eventstore: url });
    const verdict = await expectSuccess('verify', '--eventstore', url, '--checkpoint', checkpoints);
    expect(JSON.parse(verdict)).toMatchObject({ ok: true, ...head });
    expect(await expectSuccess('export', '--eventstore', url)).toBe(readFileSync(exported, 'utf8'));
  });

  it('restores nothing from a damaged export', async () => {
    writeFileSync(exported, readFileSync(exported, 'utf8').replace('"35100"', '"35110"'));
    const data = scratchDirectory();
    const { code, stdout } = await seisan('restore', '--from', exported, '--data', data);
    expect([code, JSON.parse(stdout).ok, readdirSync(data)]).toEqual([1, false, []]);
  });
});
