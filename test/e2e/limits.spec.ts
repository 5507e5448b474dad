import { once } from 'node:events';
import { type Running, seisan, startSeisan } from '@test/cli';
import { eventually } from '@test/eventually';
import { Http } from '@test/http';
import { deposit, market, START, trade } from '@test/orders';
import { head, readRaw, sendRaw } from '@test/raw-http';
import { scratchDirectory } from '@test/scratch';

const MIB = 1024 * 1024;

let server: Running;
let operator: Http;
let callers: [Http, Http, Http];
let booksBefore: unknown;

const books = async () => (await operator.get('/v1/trial-balance')).body;

beforeAll(async () => {
  const data = scratchDirectory();
  const token = JSON.parse((await seisan('init', '--data', data, '--simulated', START)).stdout).operatorToken;
  server = await startSeisan(['serve', '--data', data, '--port', '0'], /Listening/, [
    '--max-old-space-size=512',
  ]);
  operator = new Http(server, token);
  callers = [await operator.as('operator'), await operator.as('operator'), await operator.as('operator')];
  await operator.run(market, deposit('ALPHA-H', '700'), trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'));
  booksBefore = await books();
});

const batchHead = ({ token }: Http, headers: Record<string, string | number>) =>
  head('POST', '/v1/batches', {
    authorization: `Bearer ${token}`,
    'content-type': 'application/json',
    'idempotency-key': 'key',
    ...headers,
  });

const inChunks = (caller: Http, body: string) =>
  batchHead(caller, { 'transfer-encoding': 'chunked' }) + `${body.length.toString(16)}\r\n${body}\r\n`;

async function problemFor(request: string) {
  const socket = sendRaw(server.url, request);
  const [headers, body] = (await readRaw(socket, /\}$/)).split('\r\n\r\n');
  socket.destroy();
  const { status, code } = JSON.parse(body!);
  return [status, code, /retry-after: (\d+)/i.exec(headers!)?.[1]];
}

const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
const batchOf = (json: string) => `{"commands":[{"command":"novate-trade","body":${json}}]}`;

describe('a server with a heap of 512 MiB', () => {
  it('refuses a body that is too large, whether or not it says so beforehand', async () => {
    const tooLarge = [413, 'request-too-large', undefined];
    expect(await problemFor(batchHead(operator, { 'content-length': 4 * MIB + 1 }))).toEqual(tooLarge);
    expect(await problemFor(inChunks(operator, ' '.repeat(4 * MIB + 1)))).toEqual(tooLarge);
  });

  it('lets a client finish sending a body that is too large, so that it reads the refusal', async () => {
    const tooLarge = batchHead(operator, { 'content-length': 5 * MIB }) + ' '.repeat(5 * MIB);
    const socket = sendRaw(server.url, tooLarge + head('GET', '/health/live', {}));
    expect(await readRaw(socket, /200 OK/)).toMatch(/^HTTP\/1.1 413 [^]*HTTP\/1.1 200 OK/);
    socket.destroy();
  });

  it("waits for none of a stranger's body", async () => {
    const headers = { 'content-type': 'application/json', 'content-length': MIB };
    expect(await problemFor(head('POST', '/v1/batches', headers))).toEqual([
      401,
      'unauthenticated',
      undefined,
    ]);
    expect(await problemFor(head('POST', '/nowhere', headers))).toEqual([404, 'unknown-route', undefined]);
  });

  it('takes 200,000 objects and arrays in a body, and counts no bracket in a string', async () => {
    const send = async (json: string) => (await operator.post('/v1/batches?dryRun=true', batchOf(json))).body;
    const failsAlone = { results: [{ ok: false, status: 400 }] };
    expect(await send(nested(199_997))).toMatchObject(failsAlone);
    expect(await send(JSON.stringify(`"${nested(300_000)}`))).toMatchObject(failsAlone);
    for (const json of [nested(199_998), nested(2_000_000), `[${'{},'.repeat(1_000_000)}{}]`]) {
      expect(await send(json)).toMatchObject({
        status: 400,
        detail: 'body can hold at most 200000 objects and arrays',
      });
    }
  });

  it('refuses deep XML, and repeats little of a huge key', async () => {
    const xml = '<a>'.repeat(50_000) + '</a>'.repeat(50_000);
    const deep = await operator.request('POST', '/v1/messages', xml, { 'content-type': 'application/xml' });
    expect(deep.body).toMatchObject({ status: 400, detail: expect.stringContaining('32 levels') });
    const { status, body } = await operator.post('/v1/commands/close-day', { ['k'.repeat(MIB)]: 1 });
    expect(status).toBe(400);
    expect(JSON.stringify(body).length).toBeLessThan(1000);
  });

  it('holds four of the largest uploads for a caller and eight in all, and still takes small ones', async () => {
    const [first, second, third] = callers;
    const largest = { 'content-length': 4 * MIB };
    const slow = [first, second].flatMap((caller) =>
      Array.from({ length: 4 }, () =>
        sendRaw(server.url, batchHead(caller, { ...largest, expect: '100-continue' })),
      ),
    );
    await Promise.all(slow.map((socket) => readRaw(socket, /100 Continue/)));

    expect(await problemFor(batchHead(first, largest))).toEqual([429, 'too-much-in-flight', '1']);
    expect(await problemFor(batchHead(third, largest))).toEqual([503, 'too-much-in-flight', '1']);
    expect(await problemFor(inChunks(third, ' '.repeat(MIB)))).toEqual([503, 'too-much-in-flight', '1']);
    const tryOut = (caller: Http, count: number) =>
      caller.post('/v1/batches?dryRun=true', { commands: Array(count).fill(deposit('ALPHA-H', '1')) });
    expect((await tryOut(third, 1)).status).toBe(200);

    for (const socket of slow) socket.destroy();
    await eventually(async () => expect((await tryOut(first, 1000)).status).toBe(200));
  });

  it('answers each of a flood of the largest batches, or says to try again', async () => {
    const batch = batchOf(JSON.stringify(Array(150_000).fill({ padding: 'x'.repeat(12) })));
    const replies = await Promise.all(
      callers.flatMap((caller) =>
        Array.from({ length: 12 }, () => caller.post('/v1/batches?dryRun=true', batch)),
      ),
    );
    const others = replies.filter(({ status }) => status !== 200);
    expect(others.length).toBeLessThan(replies.length);
    expect(others.filter(({ body }) => body.code !== 'too-much-in-flight')).toEqual([]);
  });

  it('holds only so many replies that nobody reads', async () => {
    const unread = Array.from({ length: 8 }, () =>
      sendRaw(server.url, head('GET', '/openapi.json').repeat(16)),
    );
    await Promise.all(unread.map((socket) => once(socket, 'readable')));
    const stranger = new Http(server);
    const more = sendRaw(
      server.url,
      head('GET', '/openapi.json').repeat(15),
      head('GET', '/', { connection: 'close' }),
    );
    expect(/HTTP\/1.1 429 [^]*?"code":"([\w-]+)/.exec(await readRaw(more))?.[1]).toBe('too-much-in-flight');
    expect((await stranger.get('/health/live')).status).toBe(200);
    expect((await operator.get('/v1/products')).status).toBe(200);

    for (const socket of unread) socket.destroy();
    await eventually(async () => expect((await stranger.get('/openapi.json')).status).toBe(200));
  });

  it('answers 16 requests behind the first on a connection, and closes one with more', async () => {
    const answered = async (behind: number) => {
      const requests =
        head('GET', '/health/live').repeat(behind) + head('GET', '/health/live', { connection: 'close' });
      return (await readRaw(sendRaw(server.url, requests))).split('200 OK').length - 1;
    };
    expect(await answered(16)).toBe(17);
    expect(await answered(1000)).toBeLessThanOrEqual(17);
  });

  it('keeps at most 2,048 connections, and gives callers with a token the places of those without', async () => {
    const whoami = head('GET', '/v1/whoami', { authorization: `Bearer ${operator.token}` });
    const known = sendRaw(server.url, whoami);
    await readRaw(known, /operator/);
    const sockets: ReturnType<typeof sendRaw>[] = [];
    while (sockets.length < 2100) {
      const some = Array.from({ length: 100 }, () => sendRaw(server.url, head('GET', '/health/live')));
      await Promise.all(some.map((socket) => readRaw(socket, /live/)));
      sockets.push(...some);
    }
    expect(await readRaw(sendRaw(server.url, whoami), /operator/)).toContain('200 OK');
    await eventually(async () => expect(sockets.filter(({ closed }) => !closed).length).toBeLessThan(2048));
    expect(known.closed).toBe(false);
    for (const socket of sockets) socket.destroy();
  });

  it('is then alive, with its books as they were and nothing amiss in its log', async () => {
    expect(await eventually(books)).toEqual(booksBefore);
    expect((await operator.send(deposit('ALPHA-H', '1'))).status).toBe(200);
    expect(await server.stop()).toBe(0);
    expect(server.output()).not.toMatch(/"level":[456]0|Warning/);
  });
});
