import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { eventually } from '@test/eventually';
import { Feed } from '@test/feed';
import { type Http, TestServer } from '@test/http';
import { closeAt, market, order, trade } from '@test/orders';

let server: TestServer;

beforeAll(async () => {
  server = await TestServer.start();
  await server.operator.run(market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'));
});

const open = ({ token }: Http, query?: string, lastSeen?: number | string) =>
  Feed.open(server.url, token, query, lastSeen === undefined ? {} : { 'Last-Event-ID': String(lastSeen) });
const withIds = (events: any[]) => events.map((event) => ({ id: event.position, ...event }));

describe('the feed', () => {
  it('gives what is there and then what comes, and resumes after a restart with no gap or repeat', async () => {
    const { operator } = server;
    const feed = await open(operator);
    expect(feed.response.headers.get('content-type')).toMatch(/^text\/event-stream/);
    const past = await feed.take((await operator.items('events')).length);
    await operator.run(trade('T2', 'FUT', 'BRAVO-H', 'CEDAR-H', 1, '35000'));
    const live = await feed.take(1);
    expect(live).toMatchObject([{ type: 'TradeNovated', data: { tradeId: 'T2' } }]);

    await server.stop();
    expect(await feed.take()).toEqual([]);
    await server.resume();
    const commands = Array.from({ length: 450 }, (_, n) =>
      trade(`B${n}`, 'FUT', 'BRAVO-H', 'CEDAR-H', 1, '35000'),
    );
    const { position } = (await operator.post('/v1/batches', { commands })).body;
    const resumed = await open(operator, '?from=1', live[0].id);
    const rest = await resumed.take(450);
    expect([...past, ...live, ...rest]).toEqual(
      withIds(await operator.items('events', { minPosition: position })),
    );
    await resumed.close();
  });

  it('shows a participant just what /v1/events does, and filters as that does', async () => {
    const alpha = await server.operator.as('participant', 'ALPHA');
    const [all, trades] = [await open(alpha), await open(alpha, '?type=TradeNovated')];
    await server.operator.run(
      closeAt({ FUT: '35100' }),
      trade('T3', 'FUT', 'CEDAR-H', 'ALPHA-C', 1, '35000'),
    );
    const listed = await alpha.items('events');
    const fed = await all.take(listed.length);
    expect(fed).toEqual(withIds(listed));
    expect(JSON.stringify(fed)).not.toMatch(/BRAVO|CEDAR/);
    expect((await trades.take(2)).map(({ data }) => data.tradeId)).toEqual(['T1', 'T3']);
    await Promise.all([all.close(), trades.close()]);
  });

  it('ends when its token is revoked, and sends nothing from after that', async () => {
    const { token, tokenId, position } = (await server.operator.post('/v1/tokens', { role: 'auditor' })).body;
    const feed = await Feed.open(server.url, token, `?from=${position}`);
    expect(await feed.take(1)).toMatchObject([{ type: 'TokenIssued' }]);
    await server.operator.run(
      order('revoke-token', { tokenId }),
      trade('T4', 'FUT', 'CEDAR-H', 'ALPHA-C', 1, '35000'),
    );
    expect(await feed.take()).toEqual([]);
  });

  it('allows a caller eight at once, and another when one has gone', async () => {
    const auditor = await server.operator.as('auditor');
    const feeds = await Promise.all(Array.from({ length: 8 }, () => open(auditor, '?type=LedgerOpened')));
    const { status, body, headers } = await auditor.get('/v1/events/feed');
    expect([status, body.code, headers.get('retry-after')]).toEqual([429, 'too-many-feeds', '1']);
    await feeds.pop()!.close();
    // The server learns of a closed connection a moment after the reader has closed it.
    feeds.push(
      await eventually(async () => {
        const feed = await open(auditor, '?type=LedgerOpened');
        expect(feed.response.status).toBe(200);
        return feed;
      }),
    );
    expect((await auditor.get('/v1/events/feed')).status).toBe(429);
    await Promise.all(feeds.map((feed) => feed.close()));
  });

  it('refuses a Last-Event-ID that is no position, and a parameter that it does not take', async () => {
    const { body } = await server.operator.request('GET', '/v1/events/feed', undefined, {
      'Last-Event-ID': 'x',
    });
    expect(body).toMatchObject({ status: 400, errors: [{ field: 'Last-Event-ID' }] });
    expect((await server.operator.get('/v1/events/feed?limit=1')).status).toBe(400);
  });

  it('does not wait at shutdown for a reader that has stopped reading', async () => {
    for (let batch = 0; batch < 12; batch++) {
      const commands = Array.from({ length: 1000 }, (_, n) =>
        trade(`S${batch}-${n}`, 'FUT', 'BRAVO-H', 'CEDAR-H', 1, '35000'),
      );
      await server.operator.post('/v1/batches', { commands });
    }
    const headers = { authorization: `Bearer ${server.operator.token}` };
    const [stalled] = (await once(get(`${server.url}/v1/events/feed`, { headers }), 'response')) as [
      IncomingMessage,
    ];
    const diligent = await open(server.operator);
    const total = (await diligent.take(12_000)).length;
    await diligent.close();
    expect(await server.stop()).toEqual({ ranOutOfGrace: false });

    let text = '';
    stalled.on('data', (chunk) => (text += chunk)).on('error', () => undefined);
    await new Promise((resolve) => stalled.on('close', resolve));
    expect(text.split('\n\n').length).toBeLessThan(total);
  });
});
