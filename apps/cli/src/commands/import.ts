import { IMPORT_KINDS, type ImportKind } from '@seisan/api';
import { fields } from '@seisan/clearing';
import { is } from '@seisan/kernel';
import { Command } from 'commander';
import type { Client } from '../client';
import { importFpml } from '../imports/fpml';
import { CALENDARS, importHistory } from '../imports/history';
import { importHolidays } from '../imports/holidays';
import { readImportFile } from '../imports/import-file';
import { importJpxPrices } from '../imports/jpx-prices';
import { importRows, type RowOptions, summaryOf } from '../imports/rows';
import { clientFor, type Connection, valueOf, withConnection } from '../options';
import { print } from '../terminal';

type Importer<Options> = (client: Client, bytes: Buffer, options: Options) => Promise<string[]>;

function importOf<Options>(kind: string, importer: Importer<Options>): Command {
  return withConnection(new Command(kind))
    .argument('<file>')
    .action(async (file: string, options: Connection & Options) => {
      const report = await importer(clientFor(options), readImportFile(file), { ...options, file });
      for (const line of report) print(line);
    });
}

/** Apart from 1, which says that the import itself failed. */
const SOME_ROWS_REJECTED = 2;

function rowsOf(kind: ImportKind): Command {
  return withConnection(new Command(kind.name))
    .description(kind.summary)
    .argument('<file>', 'CSV, TSV, xlsx or JSON Lines')
    .option('--date <date>', 'refuse the file unless this is the open business day', valueOf(is.date))
    .option('--dry-run', 'check every row, and record nothing')
    .option('--rejects <file>', 'where rejected rows go; NAME.rejected.csv beside the file unless given')
    .addHelpText('after', `\nColumns: ${kind.reader.describeColumns()}`)
    .action(async (file: string, options: Connection & RowOptions) => {
      const totals = await importRows(clientFor(options), kind, file, options);
      for (const line of summaryOf(totals, options)) print(line);
      if (totals.rejected > 0) process.exitCode = SOME_ROWS_REJECTED;
    });
}

export const importCommand = new Command('import')
  .addCommand(
    importOf('jpx-prices', importJpxPrices)
      .description("JPX's daily settlement prices for futures and options, as published")
      .option('--date <date>', 'the open business day, if the file seems to be for another', valueOf(is.date))
      .option('--list', 'first list the series of the products in the catalogue')
      .option('--products <codes>', 'read only these products, such as 225,JBL,7203', (codes) =>
        codes.toUpperCase().split(','),
      ),
  )
  .addCommand(
    importOf('fpml', importFpml)
      .description('an application to clear a swap or a package, in FpML 5')
      .option('--account <id>', 'the side that applies; both, unless given', valueOf(fields.accountId))
      .option(
        '--accounts <json>',
        'accounts by party id: {"LEI": "ALPHA-H"}',
        valueOf(is.dictionaryOf(is.text(255), fields.accountId, 100)),
      ),
  )
  .addCommand(
    importOf('history', importHistory)
      .description('daily closes, yields or exchange rates, for margin and collateral')
      .option(
        '--underlying <id>',
        "such as NK225, unless the file's name or a heading says",
        valueOf(fields.underlyingId),
      )
      .option('--column <heading>', 'the column to read, if it is not close, value or price')
      .option('--date <date>', 'the last date to read; the open business day unless given', valueOf(is.date))
      .option(
        '--calendar <name>',
        'tokyo or foreign: whose business days to expect',
        valueOf(is.oneOf(CALENDARS)),
      ),
  )
  .addCommand(
    importOf('holidays', importHolidays).description("the Cabinet Office's file of national holidays"),
  );
for (const kind of IMPORT_KINDS.values()) importCommand.addCommand(rowsOf(kind));
