import {
  FILE_KINDS,
  type FileKind,
  type FileOptions,
  IMPORT_KINDS,
  type ImportKind,
  RowOptions,
} from '@seisan/imports';
import { fieldsOf, type Shape } from '@seisan/kernel';
import { Command } from 'commander';
import { readImportFile } from '../imports/import-file';
import { importRows, summaryOf } from '../imports/rows';
import { clientFor, type Connection, flagFor, valueOf, withConnection } from '../options';
import { print } from '../terminal';

/** An upload has to be told its file's name, which here is the argument. */
function withOptions(command: Command, options: Shape): Command {
  for (const { name, type, description } of fieldsOf(options).filter((field) => field.name !== 'file')) {
    if (type.schema.type === 'boolean') command.option(flagFor(name).replace(' <value>', ''), description);
    else command.option(flagFor(name), description ?? '', valueOf(type));
  }
  return command;
}

function wholeFileOf(kind: FileKind): Command {
  return withOptions(withConnection(new Command(kind.name)), kind.options)
    .description(kind.summary)
    .argument('<file>')
    .action(async (file: string, given: Connection & FileOptions) => {
      const options = { ...given, file };
      for (const line of await kind.read(clientFor(given), readImportFile(file), options)) print(line);
    });
}

/** Apart from 1, which says that the import itself failed. */
const SOME_ROWS_REJECTED = 2;

function rowsOf(kind: ImportKind): Command {
  return withOptions(withConnection(new Command(kind.name)), RowOptions)
    .description(kind.summary)
    .argument('<file>', 'CSV, TSV, xlsx or JSON Lines')
    .option('--rejects <file>', 'where rejected rows go; NAME.rejected.csv beside the file unless given')
    .addHelpText('after', `\nColumns: ${kind.reader.describeColumns()}`)
    .action(async (file: string, options: Connection & RowOptions & { rejects?: string }) => {
      const totals = await importRows(clientFor(options), kind, file, options);
      for (const line of summaryOf(totals, options)) print(line);
      if (totals.rejected > 0) process.exitCode = SOME_ROWS_REJECTED;
    });
}

export const importCommand = new Command('import');
for (const kind of FILE_KINDS.values()) importCommand.addCommand(wholeFileOf(kind));
for (const kind of IMPORT_KINDS.values()) importCommand.addCommand(rowsOf(kind));
