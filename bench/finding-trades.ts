import { join } from 'node:path';
import { milliseconds, report } from './figures';
import { Market, NARROW, times } from './market';
import { type ServedLedger, withLedger } from './served-ledger';

const BLOCKS_A_DAY = 10;
const USUAL_DAYS = 3;

/** Clears and closes so many days, and gives the last of them. */
async function clearDays(ledger: ServedLedger, market: Market, days: number): Promise<string> {
  let date = '';
  for (let day = 0; day < days; day++) {
    const position = await ledger.feed(BLOCKS_A_DAY, () => market.blockOfTrades(), 'block');
    date = (await ledger.projected(position)).businessDate;
    await ledger.projected(await ledger.send([...market.prices(date), ['close-day', { date }]], 1));
  }
  return date;
}

/** In milliseconds of the server's processor time: one of the first day's trades, and all of one account's last day. */
async function costs(ledger: ServedLedger, { accounts }: Market, date: string): Promise<[number, number]> {
  const mean = async (paths: readonly string[]): Promise<number> => {
    const before = ledger.server.processorTime();
    for (const path of paths) await ledger.patiently(path);
    return (1000 * (ledger.server.processorTime() - before)) / paths.length;
  };
  return [
    await mean(
      times(200, (n) => `/v1/trades?tradeId=${String((n * 997) % (1000 * BLOCKS_A_DAY)).padStart(9, '0')}`),
    ),
    await mean(times(20, (n) => `/v1/trades?account=${accounts[n]}&tradeDate=${date}&limit=1000`)),
  ];
}

export function findingTrades(directory: string): Promise<void> {
  return withLedger(join(directory, 'ledger'), {}, async (ledger) => {
    const market = new Market(NARROW);
    await ledger.send(market.listing());
    const usual = await costs(ledger, market, await clearDays(ledger, market, USUAL_DAYS));
    const later = await costs(ledger, market, await clearDays(ledger, market, 9 * USUAL_DAYS));
    report('at 10 times the history, one trade', milliseconds, later[0], usual[0]);
    report("at 10 times the history, an account's day", milliseconds, later[1], usual[1]);
  });
}
