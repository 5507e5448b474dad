// Its sizes are options: `npm run bench -- large-day --trades=100000 --participants=50 --shares=1000 --series=3000`.
// `--heap=MiB` bounds the server's heap, and `--profile=DIRECTORY` keeps a processor profile of each of its threads.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { type CommitHeader, openCommit, withJournal } from '@seisan/journal';
import { mebibytes, milliseconds, percentile, report, seconds, timed } from './figures';
import { Market, times } from './market';
import { type ServedLedger, withLedger } from './served-ledger';
import { confirm, Depository, paymentsDue, requireAllSettled } from './settling';

const [TRADE_DAY, NEXT_DAY, SETTLEMENT_DAY] = ['2025-04-01', '2025-04-02', '2025-04-03'];
const BLOCK_ROWS = 1000;

/** Node.js sizes its heap by the host's memory, and on a large host lets garbage grow to several times what is in use. */
const HEAP_MIB = '1200';

interface Probe {
  readonly name: string;
  readonly path: string;
  readonly body?: string;
  readonly everyMs: number;
}

const PROBES: readonly Probe[] = [
  { name: 'a health check', path: '/health/live', everyMs: 100 },
  { name: 'a query', path: '/v1/positions?account=FIRM7-H&limit=100', everyMs: 1000 },
];

/** It waits in the writer's queue, as a command does: for a snapshot, and for all of a close. */
const INQUIRY: Probe = {
  name: 'an inquiry',
  path: '/v1/inquiries/release-cap',
  body: '{"participant":"FIRM7"}',
  everyMs: 500,
};

function readOptions(): { trades: number; market: Market; nodeFlags: string[] } {
  const text = (usual?: string) => ({ type: 'string', default: usual }) as const;
  const { values } = parseArgs({
    allowPositionals: true,
    strict: false,
    options: {
      trades: text('10000000'),
      participants: text('200'),
      shares: text('4000'),
      series: text('30000'),
      heap: text(HEAP_MIB),
      profile: text(),
    },
  });
  const size = (name: string, least: number): number => {
    const value = Number(values[name]);
    if (!Number.isInteger(value) || value < least)
      throw new Error(`--${name} must be a whole number of at least ${least}.`);
    return value;
  };
  const sizes = {
    participants: size('participants', 8),
    shares: size('shares', 1),
    series: size('series', 1),
  };
  return {
    trades: size('trades', BLOCK_ROWS),
    market: new Market({ ...sizes, optionsPerFuture: 99, cashPercent: 80 }),
    nodeFlags: [
      `--max-old-space-size=${size('heap', 256)}`,
      ...(typeof values.profile === 'string' ? ['--cpu-prof', `--cpu-prof-dir=${values.profile}`] : []),
    ],
  };
}

/** Asks again and again until some work is done, and gives the milliseconds that each answer took. */
async function probe(
  ledger: ServedLedger,
  { path, body, everyMs }: Probe,
  work: Promise<unknown>,
): Promise<number[]> {
  const done = new AbortController();
  const finish = (): void => done.abort();
  work.then(finish, finish);
  const waits: number[] = [];
  do {
    const started = performance.now();
    const { status, text } = await ledger.request(path, body);
    if (status !== 200) throw new Error(`${path}: ${text}`);
    waits.push(performance.now() - started);
    await sleep(everyMs, undefined, { signal: done.signal }).catch(finish);
  } while (!done.signal.aborted);
  return waits;
}

/** Does one step of the day until it is visible, with the server probed throughout, and gives its seconds. */
async function step(
  ledger: ServedLedger,
  name: string,
  work: () => Promise<number>,
  probes = PROBES,
): Promise<number> {
  const before = ledger.server.processorTime();
  const working = timed(async () => ledger.projected(await work()));
  const [time, ...probed] = await Promise.all([
    working,
    ...probes.map((each) => probe(ledger, each, working)),
  ]);
  report(`${name}, until visible`, seconds, time);
  report("  the server's processor time", seconds, ledger.server.processorTime() - before);
  report('  peak memory so far', mebibytes, ledger.server.memory().peak);
  probes.forEach((each, place) =>
    report(`  the longest wait of ${each.name}`, milliseconds, percentile(probed[place] ?? [], 100)),
  );
  return time;
}

class Day {
  readonly depository = new Depository();

  constructor(
    private readonly ledger: ServedLedger,
    private readonly market: Market,
  ) {}

  async list(): Promise<void> {
    await this.ledger.send(this.market.listing());
    await this.ledger.projected(await this.ledger.send(this.market.history(), 20));
  }

  /** Trades are made as they are sent. */
  clear(trades: number): Promise<number> {
    const nextBlock = (): string => {
      const rows = times(BLOCK_ROWS, () => this.market.row());
      for (const row of rows) this.depository.note(row);
      return JSON.stringify({ trades: rows });
    };
    return this.ledger.feed(Math.floor(trades / BLOCK_ROWS), nextBlock, 'block');
  }

  /** Marks and premiums fall due on each day after the trades. */
  async prepareToClose(date: string): Promise<void> {
    await this.pay('pay');
    await this.pay('receive');
    await this.ledger.send(this.market.prices(date), 1);
  }

  async close(date: string): Promise<number> {
    await this.prepareToClose(date);
    return this.ledger.send([['close-day', { date }]]);
  }

  async deliver(): Promise<number> {
    await this.pay('pay');
    return confirm(this.ledger, this.depository.deliveriesOn(SETTLEMENT_DAY));
  }

  async payOut(): Promise<number> {
    const cutOff = await this.ledger.send([['advance-clock', { to: `${SETTLEMENT_DAY}T14:30:00+09:00` }]]);
    await this.ledger.projected(cutOff);
    return Math.max(cutOff, await this.pay('receive'));
  }

  private async pay(direction: 'pay' | 'receive'): Promise<number> {
    return confirm(this.ledger, await paymentsDue(this.ledger, direction));
  }
}

/** Clears a day's trades, and takes them through two closes to their settlement. */
export function largeDay(directory: string): Promise<void> {
  const { trades, market, nodeFlags } = readOptions();
  return withLedger(join(directory, 'ledger'), { nodeFlags }, async (ledger) => {
    const day = new Day(ledger, market);
    await day.list();
    const steps = [
      await step(ledger, `${trades.toLocaleString('en')} trades cleared`, () => day.clear(trades), [
        ...PROBES,
        INQUIRY,
      ]),
      await step(ledger, 'priced and closed', () => day.close(TRADE_DAY)),
      await step(
        ledger,
        `closed again, and ${day.depository.instructions.toLocaleString('en')} instructed`,
        () => day.close(NEXT_DAY),
      ),
      await step(ledger, 'prefunded, delivered and released', () => day.deliver(), [...PROBES, INQUIRY]),
      await step(ledger, 'cut off and paid', () => day.payOut()),
    ];
    await requireAllSettled(ledger);
    report(
      'settled, in all',
      seconds,
      steps.reduce((total, time) => total + time),
    );
    report('peak memory', mebibytes, ledger.server.memory().peak);
    await ledger.stop();
    report('restart, until ready', seconds, await timed(() => ledger.start()));
  });
}

/** Starts a close, and kills the server once the journal shows it in a stage. */
async function killIn(stage: string, ledger: ServedLedger, data: string, date: string): Promise<void> {
  await withJournal({ file: join(data, 'journal.db') }, 'read', async (journal) => {
    let { position } = await journal.head();
    let latest: CommitHeader | undefined;
    const readOn = async (): Promise<CommitHeader | undefined> => {
      for await (const page of journal.read(position)) {
        for (const commit of page) [position, latest] = [commit.last, openCommit(commit).header];
      }
      return latest;
    };
    const ended = new AbortController();
    const end = (): void => ended.abort();
    ledger.send([['close-day', { date }]]).then(end, end);
    while ((await readOn())?.unfinished?.after?.stage !== stage && !ended.signal.aborted) await sleep(5);
    await ledger.server.stop('SIGKILL');
    if (!(await readOn())?.unfinished)
      throw new Error(`The close was not stopped in ${stage}: make the day larger.`);
  });
}

/** The same day, with the server killed in each close: as it margins, and as it instructs. It must still settle. */
export function resumedClose(directory: string): Promise<void> {
  const { trades, market, nodeFlags } = readOptions();
  const data = join(directory, 'ledger');
  return withLedger(data, { nodeFlags }, async (ledger) => {
    const day = new Day(ledger, market);
    await day.list();
    await ledger.projected(await day.clear(trades));
    for (const [date, stage] of [
      [TRADE_DAY, 'assess-margin'],
      [NEXT_DAY, 'instruct-dvp-securities'],
    ] as const) {
      await day.prepareToClose(date);
      await killIn(stage, ledger, data, date);
      report(`killed in ${stage}: until it listens`, seconds, await timed(() => ledger.listen()));
      // A command waits for the close, and this one changes nothing.
      const opening = `${date === TRADE_DAY ? NEXT_DAY : SETTLEMENT_DAY}T08:00:00+09:00`;
      await step(ledger, 'the close resumed', () => ledger.send([['advance-clock', { to: opening }]]));
    }
    await ledger.projected(await day.deliver());
    await ledger.projected(await day.payOut());
    await requireAllSettled(ledger);
  });
}
