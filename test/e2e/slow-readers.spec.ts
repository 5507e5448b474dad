import { ServerResponse } from 'node:http';
import { eventually } from '@test/eventually';
import { Feed } from '@test/feed';
import { TestServer } from '@test/http';
import { market, trade } from '@test/orders';
import { head, readRaw, sendRaw } from '@test/raw-http';

let server: TestServer;
let position: number;

beforeAll(async () => {
  server = await TestServer.start({ stallMs: 500 });
  await server.operator.run(market);
  // More than the system's own buffers take for a connection.
  for (let batch = 0; batch < 15; batch++) {
    const commands = Array.from({ length: 1000 }, (_, n) =>
      trade(`${batch}-${n}`.padEnd(40, 'x'), 'FUT', 'BRAVO-H', 'CEDAR-H', 1, '35000'),
    );
    ({ position } = (await server.operator.post('/v1/batches', { commands })).body);
  }
  await server.running!.ledger.readModels.reaches(position, 50_000);
});

/** All that had been sent to a reader by the time that the server gave up on it. */
async function leftUnread(path: string, times = 1) {
  const destroy = jest.spyOn(ServerResponse.prototype, 'destroy');
  const socket = sendRaw(
    server.url,
    head('GET', path, { authorization: `Bearer ${server.operator.token}` }).repeat(times),
  );
  // The server may still be clearing up after an earlier reader.
  const dropped = () => destroy.mock.contexts.map(({ req }) => req.url);
  await eventually(() => expect(dropped()).toContain(path)).finally(() => destroy.mockRestore());
  return readRaw(socket);
}

describe('a reader that takes nothing', () => {
  it('is dropped from a feed, and can go on from the last event that it got', async () => {
    const last = Number(
      [...(await leftUnread('/v1/events/feed')).matchAll(/^id: (\d+)\ndata: .*\n\n/gm)].at(-1)![1],
    );
    expect(last).toBeLessThan(position);
    const resumed = await Feed.open(server.url, server.operator.token, '', { 'Last-Event-ID': String(last) });
    expect(await resumed.take(1)).toMatchObject([{ position: last + 1 }]);
    await resumed.close();
  });

  it.each(['/openapi.json', '/v1/events?format=csv'])('is dropped from %s', async (path) => {
    const begun = (await leftUnread(path, 16)).split('HTTP/1.1 200 OK').length - 1;
    expect(begun).toBeGreaterThan(0);
    expect(begun).toBeLessThan(16);
  });
});

describe('a node', () => {
  it('has at most 256 feeds open, whoever asks, and takes another when one has gone', async () => {
    const feeds = [];
    while (feeds.length < 256) {
      const { token } = await server.operator.as('auditor');
      const open = () => Feed.open(server.url, token, `?from=${position + 1000}`);
      feeds.push(
        ...(await Promise.all(
          Array.from({ length: 8 }, () =>
            eventually(async () => {
              const feed = await open();
              expect(feed.response.status).toBe(200);
              return feed;
            }),
          ),
        )),
      );
    }
    const another = () => server.operator.get(`/v1/events/feed?from=${position + 1000}`);
    const { status, body, headers } = await another();
    expect([status, body.code, headers.get('retry-after')]).toEqual([503, 'too-many-feeds', '1']);
    await feeds.pop()!.close();
    await eventually(async () => expect((await another()).status).toBe(200));
    await Promise.all(feeds.map((feed) => feed.close()));
  });
});
