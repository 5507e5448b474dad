import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyOn } from '@seisan/audit';
import { withJournal } from '@seisan/journal';
import { SYSTEM } from '@seisan/kernel';
import { type Filters, Reader } from '@seisan/read-models';
import { milliseconds, report } from './figures';
import { runDay } from './many-days';
import { Market } from './market';
import { withLedger } from './served-ledger';

const [FEW_DAYS, MANY_DAYS] = [3, 30];
const BATCHES_A_DAY = 100;
const TRIES = 5;

const LISTS: Record<string, [list: string, filters: Filters]> = {
  'a first drill': ['drills', { defaulters: 'FIRM1' }],
  'a page that explains a busy balance': [
    'explain-balance',
    { owner: 'FIRM1-H', asset: 'JPY', book: 'accrued' },
  ],
  "a page that explains all an account's balances": ['explain-balance', { owner: 'FIRM1-H' }],
  "a page of an account's events": ['events', { subject: 'account:FIRM1-H' }],
  "a rare instrument's events": ['events', { subject: 'instrument:NONE' }],
};

/** The least processor time of a few tries, in milliseconds. */
async function costOf(work: () => unknown): Promise<number> {
  let least = Infinity;
  for (let tries = 0; tries < TRIES; tries++) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    least = Math.min(least, (user + system) / 1000);
  }
  return least;
}

/** Each try has a reader of its own, which remembers nothing. */
function readOnce(data: string, list: string, filters: Filters): void {
  const reader = new Reader(join(data, 'read-models.db'));
  reader.list({ list, caller: SYSTEM, filters, limit: 100 });
  reader.close();
}

function verifyWith(data: string, file: string): Promise<unknown> {
  return withJournal({ file: join(data, 'journal.db') }, 'read', async (journal) => {
    const verdict = await verifyOn(journal, { file, fingerprint: 'bench' });
    if (!verdict.ok) throw new Error(verdict.problem);
  });
}

export function history(directory: string): Promise<void> {
  const data = join(directory, 'ledger');
  const [yesterday, today] = [join(directory, 'yesterday.bin'), join(directory, 'today.bin')];
  return withLedger(data, {}, async (ledger) => {
    const market = new Market({
      participants: 10,
      series: 20,
      optionsPerFuture: 9,
      shares: 10,
      cashPercent: 0,
    });
    await ledger.send([...market.listing(), ...market.history()], 20);
    const early = new Map<string, number>();
    let date = '2025-04-01';
    for (let day = 1; day <= MANY_DAYS; day++) {
      const isMeasured = day === FEW_DAYS || day === MANY_DAYS;
      if (isMeasured) await verifyWith(data, yesterday);
      date = await runDay(ledger, market, date, BATCHES_A_DAY);
      if (!isMeasured) continue;
      const works = Object.entries(LISTS).map(([name, query]): [string, () => unknown] => [
        name,
        () => readOnce(data, ...query),
      ]);
      works.push([
        "a day's verification",
        () => {
          copyFileSync(yesterday, today);
          return verifyWith(data, today);
        },
      ]);
      for (const [name, work] of works) {
        const cost = await costOf(work);
        if (day === FEW_DAYS) early.set(name, cost);
        else report(name, milliseconds, cost, early.get(name));
      }
    }
  });
}
