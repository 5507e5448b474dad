import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { foundLedger, serve } from '@seisan/api';
import { at } from '@seisan/kernel';
import { Command, Option } from 'commander';
import { Client } from '../client';
import { syntheticMarket } from '../demo/made-up/synthetic-market';
import { type Market, openingDayOf } from '../demo/market';
import { Narrator } from '../demo/narrator';
import { leaveWorkWaiting } from '../demo/open-day';
import { publishedMarket } from '../demo/published-market';
import { Story } from '../demo/story';
import { printWayIn } from '../demo/way-in';
import { portNumber } from '../options';
import { createLog, interrupted, print } from '../terminal';

interface DemoOptions {
  readonly prices?: string;
  readonly history?: string;
  readonly data?: string;
  readonly serve?: boolean;
  readonly verbose?: boolean;
  readonly port: number;
}

/** Two, because the ledger is left with second approval on. */
const OPERATORS = ['day-desk', 'supervisor'];

/** Whoever follows a guide expects each list to show the command before it, however busy the machine is. */
const FRESHNESS_WAIT_MS = 30_000;

async function runDemo(market: Market, data: string, options: DemoOptions): Promise<void> {
  const stop = interrupted();
  // The story raises alerts on purpose, and each would be logged as a warning.
  const log = createLog('error');
  const simulated = at(openingDayOf(market), '08:00');
  const [operator = '', approver = ''] = await foundLedger(data, { simulated, operators: OPERATORS }, log);
  const port = options.serve ? options.port : 0;
  const server = await serve({ data, log, port, freshnessWaitMs: FRESHNESS_WAIT_MS });
  const client = new Client(server.url, operator);
  const play = async (): Promise<void> => {
    await new Story(client, market, new Narrator(!options.serve || options.verbose === true)).play();
    const tokens = await leaveWorkWaiting(client, new Client(server.url, approver), market);
    if (options.serve) {
      printWayIn(server.url, data, { operator, approver, ...tokens });
      await stop;
    } else if (options.data !== undefined) {
      print(`\nThe ledger is in ${data}. Its operator token is ${operator}`);
      print(`What needs a second user's approval takes this one: ${approver}`);
    }
  };
  await Promise.race([play(), stop]).finally(() => server.close());
}

export const demoCommand = new Command('demo')
  .option('--prices <dir>', "JPX's settlement price files, in place of the made-up market")
  .option(
    '--history <file>',
    "with --prices, the Nikkei 225's daily closes; without them margin uses the scan range",
  )
  .option('--data <dir>', 'keep the ledger here; otherwise it is deleted at the end')
  .option('--serve', 'go on serving the ledger afterwards')
  .option('--verbose', 'with --serve, tell the story day by day, as it is told without')
  .addOption(new Option('--port <n>', 'with --serve').env('PORT').argParser(portNumber).default(3000))
  .action(async (options: DemoOptions) => {
    const { prices, history } = options;
    if (prices === undefined && history !== undefined) throw new Error('--history goes with --prices.');
    const market = prices === undefined ? syntheticMarket() : publishedMarket(prices, history);
    const data = options.data ?? mkdtempSync(join(tmpdir(), 'seisan-demo-'));
    try {
      await runDemo(market, data, options);
    } finally {
      if (options.data === undefined) rmSync(data, { recursive: true, force: true });
    }
  });
