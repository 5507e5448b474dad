import {
  type Backtest,
  backtest,
  type BacktestTerms,
  confidence,
  DEFAULT_CONFIDENCE,
  fields,
  listedMarginModel,
  MOVES_BY,
} from '@seisan/clearing';
import { readDailyCloses } from '@seisan/formats';
import { is, orThrow } from '@seisan/kernel';
import { Command, Option } from 'commander';
import { readImportFile } from '../imports/import-file';
import { clientFor, type Connection, valueOf, withConnection } from '../options';
import { print, printJson } from '../terminal';

interface Options extends BacktestTerms, Partial<Connection> {
  readonly underlying?: string;
  readonly column?: string;
  readonly json?: boolean;
}

async function resultsOf(file: string | undefined, options: Options): Promise<Backtest[]> {
  const { underlying, url, token, column, from, to, movesBy, confidence: target } = options;
  const terms = { from, to, movesBy, confidence: target };
  if (file !== undefined && underlying === undefined) {
    const { closes } = readDailyCloses(readImportFile(file), column);
    return orThrow(backtest(closes, listedMarginModel.initial, terms));
  }
  if (file !== undefined || underlying === undefined || url === undefined || token === undefined) {
    throw new Error('Give either a file of closes, or --underlying with --url and --token.');
  }
  return clientFor({ url, token }).all<Backtest>('backtests', { underlying, ...terms });
}

function printReport(result: Backtest): void {
  const { side, from, to, days, skipped, breaches, cover, kupiec, pValue, verdict } = result;
  print(`${side}: cover ${cover}%, with ${breaches} breaches in ${days} days from ${from} to ${to}`);
  if (skipped > 0) print(`  ${skipped} more days had too little history before them, or a break after.`);
  print(
    `  Kupiec's test against ${result.confidence}%: ${kupiec}, p = ${pValue}, ${verdict.replaceAll('-', ' ')}`,
  );
  for (const { date, margin, loss } of result.breachDays)
    print(`  ${date}  lost ${loss} against margin of ${margin}`);
}

export const backtestCommand = withConnection(new Command('backtest'), { isRequired: false })
  .argument('[file]', 'daily closes, tested under the default model with no ledger')
  .option('--column <heading>', 'the column to read, if it is not close, value or price')
  .option('--underlying <id>', "test a ledger's history under its own model", valueOf(fields.underlyingId))
  .option('--from <date>', 'the first close to test', valueOf(is.date))
  .option('--to <date>', 'the last', valueOf(is.date))
  .addOption(new Option('--moves-by <kind>', '`difference` for what can be negative').choices(MOVES_BY))
  .option(
    '--confidence <percent>',
    `the cover to test against (default: ${DEFAULT_CONFIDENCE})`,
    valueOf(confidence),
  )
  .option('--json', 'print JSON')
  .action(async (file: string | undefined, options: Options) => {
    const results = await resultsOf(file, options);
    if (options.json) printJson(results);
    else results.forEach(printReport);
  });
