import { join } from 'node:path';
import { mebibytes, report, seconds, timed } from './figures';
import { Market, type Order } from './market';
import { type ServedLedger, withLedger } from './served-ledger';

const DAYS = 20;
const BATCHES_A_DAY = 100;

interface Instructions {
  readonly items: readonly { id: string; status: string }[];
  readonly next: string | null;
}

async function dueOn(ledger: ServedLedger, date: string, direction: string): Promise<Order[]> {
  const ids: string[] = [];
  const query = `/v1/settlement-instructions?valueDate=${date}&direction=${direction}`;
  for (let cursor: string | undefined = ''; cursor !== undefined;) {
    const { items, next }: Instructions = await ledger.patiently<Instructions>(query + cursor);
    ids.push(...items.filter(({ status }) => status !== 'settled').map(({ id }) => id));
    cursor = next ? `&cursor=${next}` : undefined;
  }
  return ids.map((instruction) => ['confirm-settlement', { instruction }]);
}

/** Everything that is due is paid and delivered, so open business stays level. */
export async function runDay(
  ledger: ServedLedger,
  market: Market,
  date: string,
  batches = BATCHES_A_DAY,
): Promise<string> {
  await ledger.send([...(await dueOn(ledger, date, 'pay')), ...(await dueOn(ledger, date, 'deliver'))]);
  await ledger.feed(batches, () => market.batchOfTrades());
  await ledger.projected(await ledger.send([['advance-clock', { to: `${date}T14:30:00+09:00` }]]));
  await ledger.send([...(await dueOn(ledger, date, 'receive')), ...market.prices(date)]);
  const { businessDate } = await ledger.projected(await ledger.send([['close-day', { date }]]));
  return businessDate;
}

export function manyDays(directory: string): Promise<void> {
  return withLedger(join(directory, 'ledger'), {}, async (ledger) => {
    const market = new Market({
      participants: 50,
      series: 200,
      optionsPerFuture: 9,
      shares: 100,
      cashPercent: 80,
    });
    await ledger.send([...market.listing(), ...market.history()], 20);
    const days: { time: number; memory: number }[] = [];
    for (let date = '2025-04-01'; days.length < DAYS;) {
      const time = await timed(async () => (date = await runDay(ledger, market, date)));
      days.push({ time, memory: ledger.server.memory().now });
    }
    const mean = (field: 'time' | 'memory', from: number): number =>
      days.slice(from, from + 5).reduce((sum, day) => sum + day[field], 0) / 5;
    console.log(`MiB after each of ${DAYS} days: ${days.map(({ memory }) => Math.round(memory)).join(' ')}`);
    report('memory on days 16 to 20, against days 6 to 10', mebibytes, mean('memory', 15), mean('memory', 5));
    report('  the time that a day takes', seconds, mean('time', 15), mean('time', 5));
  });
}
