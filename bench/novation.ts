import { statSync } from 'node:fs';
import { join } from 'node:path';
import { known } from '@seisan/kernel';
import { microseconds, perSecond, report, timed } from './figures';
import { Market, NARROW, times } from './market';
import { type ServedLedger, withLedger } from './served-ledger';
import { sqliteBaseline } from './sqlite-baseline';

const TRADES = 1_000_000;

/** Trades a second in batches or blocks of 1,000, until the last shows in the read models. They are made beforehand. */
export async function novationRate(
  ledger: ServedLedger,
  trades: number,
  as: 'batch' | 'block' = 'batch',
): Promise<number> {
  const market = new Market(NARROW);
  await ledger.projected(await ledger.send(market.listing()));
  const batches = times(trades / 1000, () =>
    Buffer.from(as === 'block' ? market.blockOfTrades() : market.batchOfTrades()),
  );
  const clear = async (): Promise<unknown> =>
    ledger.projected(await ledger.feed(batches.length, () => known(batches.shift(), 'a batch'), as));
  return trades / (await timed(clear));
}

export async function novation(directory: string): Promise<void> {
  const baseline = sqliteBaseline(directory, TRADES);
  const rate = await withLedger(join(directory, 'ledger'), {}, (ledger) => novationRate(ledger, TRADES));
  report('batched novation, until visible in the read models', perSecond, rate, baseline);
}

export async function blocks(directory: string): Promise<void> {
  const data = join(directory, 'ledger');
  const baseline = sqliteBaseline(directory, TRADES);
  const rate = await withLedger(data, {}, (ledger) => novationRate(ledger, TRADES, 'block'));
  report('blocks, until visible in the read models', perSecond, rate, baseline);
  for (const file of ['journal.db', 'read-models.db']) {
    report(`bytes a trade in ${file}`, (bytes) => bytes.toFixed(0), statSync(join(data, file)).size / TRADES);
  }
}

/** The server's processor time for a trade, which a busy host disturbs far less than it does a rate. */
export async function novationCost(directory: string): Promise<void> {
  const trades = 300_000;
  const costOf = (as: 'batch' | 'block'): Promise<number> =>
    withLedger(join(directory, as), {}, async (ledger) => {
      const before = ledger.server.processorTime();
      await novationRate(ledger, trades, as);
      return (1e6 * (ledger.server.processorTime() - before)) / trades;
    });
  report(
    'processor time for a trade in a block, against a batch',
    microseconds,
    await costOf('block'),
    await costOf('batch'),
  );
}
