import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { lookUp, verifyOn } from '@seisan/audit';
import { checkpointInFile, withJournal } from '@seisan/journal';
import { known, SYSTEM } from '@seisan/kernel';
import { type Filters, Reader } from '@seisan/read-models';
import { milliseconds, report, seconds } from './figures';
import { runDay } from './many-days';
import { Market } from './market';
import { startAfterCrash, startAfterUpgrade } from './restarts';
import { withLedger } from './served-ledger';

const [FEW_DAYS, MANY_DAYS] = [4, 40];
const BATCHES_A_DAY = 50;
const FEWEST_TRIES = 5;
/** Quick work is tried until it has had this much, because a few tries of a few milliseconds are mostly noise. */
const LEAST_TRIED_MS = 500;

/** `days` are the business days so far, the open one last. */
function listsOn(days: readonly string[]): Record<string, [list: string, filters: Filters]> {
  const owner = 'FIRM1-H';
  const delivery = `DVP-${known(days.at(-1), 'a day').replaceAll('-', '')}-FIRM1:S1000`;
  return {
    'a first drill': ['drills', { defaulters: 'FIRM1,FIRM2,FIRM3,FIRM4', scenario: 'FALL' }],
    'a page that explains a busy balance': ['explain-balance', { owner, asset: 'JPY', book: 'accrued' }],
    "a page that explains the first day's obligation": [
      'explain-balance',
      { owner, asset: 'S1000', book: 'dvp:2025-04-03' },
    ],
    "a page that explains all an account's balances": ['explain-balance', { owner }],
    "a page that explains one of today's deliveries": ['explain-instruction', { instruction: delivery }],
    "a page of an account's events": ['events', { subject: `account:${owner}` }],
    'the events of a share that never traded': ['events', { subject: 'instrument:QUIET' }],
  };
}

/** The least processor time of several tries, in milliseconds. */
async function costOf(work: () => unknown): Promise<number> {
  let least = Infinity;
  for (let tries = 0; tries < FEWEST_TRIES || tries * least < LEAST_TRIED_MS; tries++) {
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
  const { items } = reader.list({ list, caller: SYSTEM, filters, limit: 100 });
  reader.close();
  if (items.length === 0) throw new Error(`${list} has nothing for ${JSON.stringify(filters)}.`);
}

function verifyWith(data: string, file: string): Promise<unknown> {
  return withJournal({ file: join(data, 'journal.db') }, 'read', async (journal) => {
    const verdict = await verifyOn(journal, { file, fingerprint: 'bench' });
    if (!verdict.ok) throw new Error(verdict.problem);
  });
}

/** As `replay --quick --to` does. */
function booksOn(data: string, date: string): Promise<unknown> {
  const file = join(data, 'read-models.db');
  const { fingerprint } = known(checkpointInFile(file), 'read models');
  return withJournal({ file: join(data, 'journal.db') }, 'read', (journal) =>
    lookUp(journal, { files: [file], fingerprint }, date, ['positions', 'margin-balances']),
  );
}

export function history(directory: string): Promise<void> {
  const data = join(directory, 'ledger');
  const [yesterday, today] = [join(directory, 'yesterday.bin'), join(directory, 'today.bin')];
  return withLedger(data, {}, async (ledger) => {
    const market = new Market({
      participants: 10,
      series: 500,
      optionsPerFuture: 9,
      shares: 100,
      cashPercent: 50,
    });
    await ledger.send([...market.listing(), ...market.history()], 20);
    await ledger.send([
      ['register-security', { instrument: 'QUIET', name: 'Example', class: 'share', tradingUnit: 100 }],
    ]);
    const early = new Map<string, number>();
    const days = ['2025-04-01'];
    for (let day = 1; day <= MANY_DAYS; day++) {
      const isMeasured = day === FEW_DAYS || day === MANY_DAYS;
      if (isMeasured) await verifyWith(data, yesterday);
      const date = known(days.at(-1), 'a day');
      days.push(await runDay(ledger, market, date, BATCHES_A_DAY));
      if (!isMeasured) continue;
      const works = Object.entries(listsOn(days)).map(([name, query]): [string, () => unknown] => [
        name,
        () => readOnce(data, ...query),
      ]);
      works.push(
        ["the last day's books", () => booksOn(data, date)],
        [
          "a day's verification",
          () => {
            copyFileSync(yesterday, today);
            return verifyWith(data, today);
          },
        ],
      );
      const note = (name: string, show: typeof seconds, figure: number): void => {
        if (day === FEW_DAYS) early.set(name, figure);
        else report(name, show, figure, early.get(name));
      };
      for (const [name, work] of works) note(name, milliseconds, await costOf(work));

      await ledger.projected(await ledger.feed(BATCHES_A_DAY, () => market.batchOfTrades()));
      note("a start after a crash, with a day's trades to replay", seconds, await startAfterCrash(ledger));
      const { answering, rebuilt } = await startAfterUpgrade(ledger, data);
      note('a start with a changed view, until its list answers', seconds, answering);
      note('  until that view is rebuilt', seconds, rebuilt);
    }
  });
}
