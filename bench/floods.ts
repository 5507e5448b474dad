import { join } from 'node:path';
import { mebibytes, milliseconds, percentile, report, timed } from './figures';
import { Market, NARROW, times } from './market';
import { type Body, type ServedLedger, withLedger } from './served-ledger';

const HEAP_MIB = 512;
const AT_ONCE = 200;

const nested = (depth: number): string => `{"commands":${'['.repeat(depth)}${']'.repeat(depth)}}`;
const BAD_BODIES = {
  'a body of 5 MiB': ' '.repeat(5 * 1024 * 1024),
  'arrays 190,000 deep': nested(190_000),
  'arrays 2,000,000 deep': nested(2_000_000),
  'an object of 300,000 keys': `{${times(300_000, (n) => `"k${n}":1`).join()}}`,
};

const statusOf = async (ledger: ServedLedger, body: Body): Promise<number> =>
  (await ledger.request('/v1/batches', body)).status;

async function flood(ledger: ServedLedger, bodyOf: () => Body): Promise<void> {
  const statuses = await Promise.all(times(AT_ONCE, () => statusOf(ledger, bodyOf())));
  const counts = [...new Set(statuses)].map(
    (status) => `${statuses.filter((each) => each === status).length} × ${status}`,
  );
  console.log(`  ${AT_ONCE} at once: ${counts.join(', ')}`);
}

export function floods(directory: string): Promise<void> {
  const options = { nodeFlags: [`--max-old-space-size=${HEAP_MIB}`] };
  return withLedger(join(directory, 'ledger'), options, async (ledger) => {
    const market = new Market(NARROW);
    await ledger.send(market.listing());
    for (const [name, text] of Object.entries(BAD_BODIES)) {
      const body = Buffer.from(text);
      const refuse = async (): Promise<void> => {
        if ((await statusOf(ledger, body)) === 200) throw new Error(`It accepted ${name}.`);
      };
      const waits: number[] = [];
      while (waits.length < 5) waits.push(1000 * (await timed(refuse)));
      report(`refusing ${name}`, milliseconds, percentile(waits, 50));
      await flood(ledger, () => body);
    }
    console.log('batches of 1,000 trades');
    await flood(ledger, () => market.batchOfTrades());
    await ledger.patiently('/health/ready');
    report(`peak memory, with a heap of ${HEAP_MIB} MiB`, mebibytes, ledger.server.memory().peak);
  });
}
