import { csvOf } from '@seisan/formats';
import { type Filters, type List, LISTS } from '@seisan/read-models';
import { Command } from 'commander';
import { clientFor, type Connection, flagFor, withConnection } from '../options';
import { print } from '../terminal';

function formOf(list: List): Command {
  const form = new Command(list.name).description(list.summary);
  for (const filter of Object.keys(list.filters)) form.option(flagFor(filter));
  return withConnection(form)
    .option('--as-of <point>', 'a position, or a business date that has closed')
    .option('--csv', 'print CSV that Excel opens')
    .action(async ({ url, token, csv, ...filters }: Connection & Filters) => {
      const client = clientFor({ url, token });
      const items = list.single
        ? [await client.get<object>(list.name, filters)]
        : client.items<object>(list.name, filters);
      if (csv) for await (const line of csvOf(list.item, items)) process.stdout.write(line);
      else for await (const item of items) print(JSON.stringify(item));
    });
}

export const getCommand = new Command('get');
for (const list of LISTS.values()) getCommand.addCommand(formOf(list));
