import { rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  endorse,
  isEndorsementValid,
  publicKeyOf,
  rotateSigningKey,
  signingKeyIn,
  verify,
} from '@seisan/audit';
import { seisan } from '@test/cli';
import { TestServer } from '@test/http';
import { closeDay, judgement, order } from '@test/orders';

let server: TestServer;
let firstKey: string;

const verdict = (keys?: string[]): Promise<any> => verify(server.running!.ledger.journal.read(0), { keys });
const alerts = (status: string) =>
  server.operator.items('alerts', { status, minPosition: server.running!.ledger.position });

beforeAll(async () => {
  server = await TestServer.start();
  await server.operator.run(closeDay);
  firstKey = (await verdict()).keys[0].publicKey;
});

describe('a new signing key', () => {
  it("is endorsed by the last that signed, so that an auditor's first key vouches for it", async () => {
    rotateSigningKey(server.data, undefined, server.log);
    const { publicKey } = JSON.parse((await seisan('rotate-key', '--data', server.data)).stdout);
    await server.operator.run(closeDay);
    const { ok, keys, warnings } = await verdict([firstKey]);
    expect({ ok, warnings, key: keys[1] }).toEqual({
      ok: true,
      key: { publicKey, from: '2025-04-02', endorsed: true },
    });
    expect(await alerts('open')).toEqual([]);
  });

  it('raises an alert if it is not, and verify says so even after the alert is reviewed', async () => {
    rmSync(join(server.data, 'signing-key.pem'));
    await server.operator.run(closeDay);
    const [alert] = await alerts('open');
    expect(alert).toMatchObject({ kind: 'signing-key-unendorsed' });
    await server.operator.run(order('review-alert', { about: alert.about, ...judgement }));
    expect(await alerts('open')).toEqual([]);
    expect((await server.operator.get('/v1/verification')).body).toMatchObject({
      ok: true,
      warnings: [expect.stringContaining('from 2025-04-03, is not endorsed')],
    });
    expect(await verdict([firstKey])).toMatchObject({
      ok: false,
      problem: expect.stringContaining('unknown key'),
    });
  });

  it('has an endorsement that holds for one ledger and one successor', () => {
    const key = signingKeyIn(server.data, server.log);
    const [old, endorsement] = [publicKeyOf(key), endorse('L1', firstKey, key)];
    expect([
      isEndorsementValid('L1', old, firstKey, endorsement),
      isEndorsementValid('L2', old, firstKey, endorsement),
      isEndorsementValid('L1', old, old, endorsement),
    ]).toEqual([true, false, false]);
  });
});
