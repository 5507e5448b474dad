import { createLedger } from '@seisan/api';
import { startSeisan } from '@test/cli';
import { eventually } from '@test/eventually';
import { Http } from '@test/http';
import { market, START, trade } from '@test/orders';
import { reservePort } from '@test/ports';
import { recordingLog, scratchDirectory } from '@test/scratch';
import { flagsFor, STORES } from '@test/stores';

const FEEDS = 8;
const REQUESTS_EACH = 30;
const BATCH = 20;

/** The process dies when this many requests have been acknowledged, with the other feeds' under way. */
const KILL_AT = [40, 110, 180];

describe.each(STORES)('a writer on %s, killed under load with every request retried', (_name, newStore) => {
  it('holds each trade exactly once, where it was acknowledged', async () => {
    const [store, data] = [await newStore(), scratchDirectory()];
    const token = await createLedger({ data, ...store }, START, recordingLog());
    // Requests go on to a dead writer's port, where no other test's server may answer them.
    const start = async () =>
      startSeisan(['serve', '--data', data, '--port', String(await reservePort()), ...flagsFor(store)]);
    let running = await start();
    const server = { url: running.url };
    const http = new Http(server, token);
    await http.run(market);

    const acknowledged = new Map<string, number>();
    let [requests, failures] = [0, 0];
    async function send(key: string, size: number) {
      const commands = Array.from({ length: size }, (_, n) =>
        trade(`${key}-${n}`, 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'),
      );
      const { status, body } = await eventually(async () => {
        failures++;
        const reply = await (size === 1
          ? http.send(commands[0], key)
          : http.post('/v1/batches', { commands }, key));
        if (reply.status === 503) throw new Error(reply.body.code);
        failures--;
        return reply;
      });
      // A repeat that was decided afresh would be refused as a duplicate trade.
      const results = body.results ?? [{ ok: status === 200, position: body.position }];
      expect(results.map(({ ok }: any) => ok)).toEqual(Array(size).fill(true));
      commands.forEach(({ body: { tradeId } }, n) => acknowledged.set(tradeId, results[n].position));
    }

    await Promise.all(
      Array.from({ length: FEEDS }, async (_, feed) => {
        for (let n = 0; n < REQUESTS_EACH; n++) {
          await send(`F${feed}-${n}`, feed % 2 ? BATCH : 1);
          if (!KILL_AT.includes(++requests)) continue;
          await running.stop('SIGKILL');
          running = await start();
          server.url = running.url;
        }
      }),
    );

    const total = (FEEDS / 2) * REQUESTS_EACH * (BATCH + 1);
    const minPosition = Math.max(...acknowledged.values());
    const novated = await eventually(() => http.items('events', { type: 'TradeNovated', minPosition }));
    expect(failures).toBeGreaterThanOrEqual(KILL_AT.length);
    expect(novated).toHaveLength(total);
    expect(new Map(novated.map(({ data, position }) => [data.tradeId, position]))).toEqual(acknowledged);
    expect(await http.items('positions', { minPosition })).toMatchObject([
      { account: 'ALPHA-H', long: total, short: 0 },
      { account: 'BRAVO-H', long: 0, short: total },
    ]);
    expect(await running.stop()).toBe(0);
  });
});
