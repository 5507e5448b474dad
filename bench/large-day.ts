import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { mebibytes, microseconds, milliseconds, percentile, report, seconds, timed } from './figures';
import { Market } from './market';
import { type ServedLedger, withLedger } from './served-ledger';

const WIDE = { participants: 200, series: 30_000, optionsPerFuture: 99, shares: 4000, cashPercent: 80 };
const DATE = '2025-04-01';
const PROBES = { 'health check': '/health/live', query: '/v1/positions?account=FIRM7-H&limit=100' };

/** Asks ten times a second until some work is done, and gives the milliseconds that each answer took. */
async function probe(ledger: ServedLedger, path: string, work: Promise<unknown>): Promise<number[]> {
  const done = new AbortController();
  const finish = (): void => done.abort();
  work.then(finish, finish);
  const waits: number[] = [];
  while (!done.signal.aborted) {
    const started = performance.now();
    const { status, text } = await ledger.request(path);
    if (status !== 200) throw new Error(`${path}: ${text}`);
    waits.push(performance.now() - started);
    await sleep(100);
  }
  return waits;
}

async function close(ledger: ServedLedger, market: Market): Promise<void> {
  await ledger.send(market.prices(DATE), 1);
  const closing = ledger.send([['close-day', { date: DATE }]]);
  const probed = await Promise.all(
    Object.entries(PROBES).map(async ([name, path]) => ({ name, waits: await probe(ledger, path, closing) })),
  );
  await ledger.projected(await closing);
  for (const { name, waits } of probed) {
    report(`  a ${name} during the close, median`, milliseconds, percentile(waits, 50));
    report(`  a ${name} during the close, longest`, milliseconds, percentile(waits, 100));
  }
}

/** Clears and closes one day, and gives the seconds that it took. Trades are made as they are sent. */
async function clearDay(data: string, trades: number): Promise<number> {
  console.log(`a day of ${trades.toLocaleString('en')} trades`);
  const market = new Market(WIDE);
  const total = await withLedger(data, {}, async (ledger) => {
    await ledger.send(market.listing());
    await ledger.projected(await ledger.send(market.history(), 20));
    const clearing = await timed(async () =>
      ledger.projected(await ledger.feed(trades / 1000, () => market.batchOfTrades())),
    );
    report('  cleared, until visible', seconds, clearing);
    report('  peak memory so far', mebibytes, ledger.server.memory().peak);
    const closing = await timed(() => close(ledger, market));
    report('  priced and closed, until visible', seconds, closing);
    report('  peak memory', mebibytes, ledger.server.memory().peak);
    await ledger.stop();
    report('  restart, until ready', seconds, await timed(() => ledger.start()));
    return clearing + closing;
  });
  rmSync(data, { recursive: true });
  return total;
}

export async function largeDay(directory: string): Promise<void> {
  const small = await clearDay(join(directory, 'small'), 1e6);
  const large = await clearDay(join(directory, 'large'), 1e7);
  report('cleared and closed', seconds, large);
  report('cost of a trade, against the smaller day', microseconds, large / 10, small);
}
