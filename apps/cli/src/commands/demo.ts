import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLedger, serve } from '@seisan/api';
import { at, known } from '@seisan/kernel';
import { Command, Option } from 'commander';
import { Client } from '../client';
import type { Market } from '../demo/market';
import { publishedMarket } from '../demo/published-market';
import { Story } from '../demo/story';
import { syntheticMarket } from '../demo/synthetic-market';
import { portNumber } from '../options';
import { createLog, interrupted, print } from '../terminal';

interface DemoOptions {
  readonly prices?: string;
  readonly history?: string;
  readonly data?: string;
  readonly serve?: boolean;
  readonly port: number;
}

async function printWayIn(client: Client, operator: string): Promise<void> {
  const participant = await client.issueToken('participant', 'ALPHA');
  print(`\nServing at ${client.url}, with the API's docs at ${client.url}/docs\n`);
  print(`  operator     ${operator}`);
  print(`  participant  ${participant}  (ALPHA)`);
  for (const role of ['market', 'auditor', 'regulator'] as const) {
    print(`  ${role.padEnd(11)}  ${await client.issueToken(role)}`);
  }
  print(`\nSign in to the console at ${client.url} with any of them.`);
  print(`\n  curl -H 'Authorization: Bearer ${participant}' ${client.url}/v1/positions\n\nCtrl-C stops it.`);
}

async function runDemo(market: Market, data: string, options: DemoOptions): Promise<void> {
  const stop = interrupted();
  const log = createLog('warn');
  const operator = await createLedger(data, at(known(market.days[0], 'a first day'), '08:00'), log);
  const server = await serve({ data, log, port: options.serve ? options.port : 0 });
  const client = new Client(server.url, operator);
  const play = async (): Promise<void> => {
    await new Story(client, market).play();
    if (options.serve) await printWayIn(client, operator).then(() => stop);
    else if (options.data !== undefined)
      print(`\nThe ledger is in ${data}. Its operator token is ${operator}`);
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
