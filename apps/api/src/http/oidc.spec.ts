import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { recordingLog } from '@test/scratch';
import { exportJWK, generateKeyPair, type GenerateKeyPairResult, SignJWT } from 'jose';
import { Oidc } from './oidc';

const MINUTE = 60_000;

let published: GenerateKeyPairResult[] | undefined;
let [older, newer]: GenerateKeyPairResult[] = [];
let nowMs = 0;
let fetches = 0;

const provider = createServer(async (_request, response) => {
  fetches++;
  const keys = await Promise.all((published ?? []).map(({ publicKey }) => exportJWK(publicKey)));
  response.writeHead(published ? 200 : 502, { connection: 'close' }).end(JSON.stringify({ keys }));
});

beforeAll(async () => {
  [older, newer] = [await generateKeyPair('ES256'), await generateKeyPair('ES256')];
  await once(provider.listen(0, '127.0.0.1'), 'listening');
});
beforeEach(() => {
  published = [older];
  fetches = 0;
});
afterAll(() => void provider.close());

function checker(type?: string) {
  const keys = `http://127.0.0.1:${(provider.address() as AddressInfo).port}/keys`;
  const oidc = new Oidc({ keys, issuer: 'id', audience: 'seisan', type }, recordingLog(), () => nowMs);
  return async ({ privateKey }: GenerateKeyPairResult, typ?: string, claims = {}) => {
    const token = await new SignJWT({ iss: 'id', aud: 'seisan', sub: 'hana', role: 'auditor', ...claims })
      .setExpirationTime('1h')
      .setProtectedHeader({ alg: 'ES256', typ })
      .sign(privateKey);
    return oidc.holderOf(token).then(Boolean, (error) => error.data.code);
  };
}

describe("a provider's token", () => {
  it('is taken only if its type is that of an access token', async () => {
    const types = [undefined, 'JWT', 'application/AT+jwt', 'logout+jwt', 'id_token+jwt'];
    const [accepts, strictly] = [checker(), checker('at+jwt')];
    expect(await Promise.all(types.map((typ) => accepts(older, typ)))).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    expect(await Promise.all(types.map((typ) => strictly(older, typ)))).toEqual([
      false,
      false,
      true,
      false,
      false,
    ]);
    expect(await accepts(older, 'JWT', { typ: 'ID' })).toBe(false);
  });

  it('needs no kid while two keys overlap, and stops with the key that signed it', async () => {
    const accepts = checker();
    expect([await accepts(newer), await accepts(newer), fetches]).toEqual([false, false, 1]);
    published = [older, newer];
    nowMs += MINUTE;
    expect([await accepts(newer), await accepts(older)]).toEqual([true, true]);
    expect(await accepts(newer, undefined, { aud: 'payroll' })).toBe(false);
    published = [newer];
    nowMs += 6 * MINUTE;
    expect([await accepts(older), await accepts(newer)]).toEqual([false, true]);
  });

  it('is checked against the last good keys for an hour of an outage', async () => {
    const accepts = checker();
    await accepts(older);
    published = undefined;
    nowMs += 59 * MINUTE;
    expect([await accepts(older), await accepts(older), fetches]).toEqual([true, true, 2]);
    nowMs += 2 * MINUTE;
    expect(await accepts(older)).toBe('key-set-unavailable');
    published = [older];
    expect(await accepts(older)).toBe(true);
  });
});
