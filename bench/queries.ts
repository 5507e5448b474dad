import { join } from 'node:path';
import { milliseconds, percentile, report, timed } from './figures';
import { Market } from './market';
import { type ServedLedger, withLedger } from './served-ledger';

const USUAL_BATCHES = 100;
const ROUNDS = 5;

const QUERIES: Record<string, (account: string) => string> = {
  positions: (account) => `/v1/positions?account=${account}&limit=100`,
  events: (account) => `/v1/events?subject=account:${account}&limit=10`,
};

/** In milliseconds, for each query: the median when every account is asked in turn, at first and over several rounds. */
async function medians(ledger: ServedLedger, { accounts }: Market): Promise<Record<string, number>> {
  const found: Record<string, number> = {};
  for (const [name, pathOf] of Object.entries(QUERIES)) {
    const times: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      for (const account of accounts)
        times.push(1000 * (await timed(() => ledger.patiently(pathOf(account)))));
    }
    found[name] = percentile(times, 50);
    found[`${name}, the first time`] = percentile(times.slice(0, accounts.length), 50);
  }
  return found;
}

export function queries(directory: string): Promise<void> {
  return withLedger(join(directory, 'ledger'), {}, async (ledger) => {
    const market = new Market({ participants: 50, series: 500, optionsPerFuture: 9 });
    const trade = async (batches: number): Promise<unknown> =>
      ledger.projected(await ledger.feed(batches, () => market.batchOfTrades()));
    await ledger.send(market.listing());
    await trade(USUAL_BATCHES / 2);
    await medians(ledger, market);
    await trade(USUAL_BATCHES / 2);
    const usual = await medians(ledger, market);
    await trade(9 * USUAL_BATCHES);
    for (const [name, time] of Object.entries(await medians(ledger, market))) {
      report(`at 10 times the data, an account's ${name}`, milliseconds, time, usual[name]);
    }
  });
}
