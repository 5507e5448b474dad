import { csvOf } from '@seisan/formats';
import { fieldsOf, is } from '@seisan/kernel';
import { type Filters, type List, LISTS, topicOfList } from '@seisan/read-models';
import { Command } from 'commander';
import { clientFor, type Connection, flagFor, valueOf, withConnection } from '../options';
import { tableOf } from '../table';
import { print, warn } from '../terminal';
import { addByTopic } from './by-topic';

const PAGE = 1000;

/** A table is laid out whole, and nobody reads more than this on a screen. */
const MAX_TABLE_ROWS = 200;

type Given = Connection & { csv?: boolean; json?: boolean; limit?: number };

async function* first(
  count: number,
  items: AsyncIterable<object> | Iterable<object>,
): AsyncGenerator<object> {
  let left = count;
  for await (const item of items) {
    yield item;
    if (--left === 0) return;
  }
}

async function printTable(
  list: List,
  items: AsyncIterable<object>,
  limit: number | undefined,
): Promise<void> {
  const rows: object[] = [];
  for await (const item of first(limit ?? MAX_TABLE_ROWS + 1, items)) rows.push(item);
  const isCut = limit === undefined && rows.length > MAX_TABLE_ROWS;
  print(
    tableOf(
      fieldsOf(list.item).map(({ name }) => name),
      isCut ? rows.slice(0, -1) : rows,
    ),
  );
  if (isCut) warn(`These are the first ${MAX_TABLE_ROWS}. Give --limit for more, or --json for all.`);
}

export function listCommand(list: List, name = list.name): Command {
  const form = new Command(name).description(list.summary);
  for (const filter of Object.keys(list.filters)) form.option(flagFor(filter));
  return withConnection(form)
    .option('--as-of <point>', 'a position, or a business date that has closed')
    .option('--limit <count>', 'the most items to print', valueOf(is.integer(1, Number.MAX_SAFE_INTEGER)))
    .option('--csv', 'print CSV that Excel opens')
    .option('--json', 'print JSON Lines, even on a terminal')
    .action(async ({ url, token, csv, json, limit, ...given }: Given) => {
      const [client, filters] = [clientFor({ url, token }), given as Filters];
      const all = list.single
        ? [await client.get<object>(list.name, filters)]
        : client.items<object>(list.name, { ...filters, limit: Math.min(limit ?? PAGE, PAGE) });
      const items = first(limit ?? Infinity, all);
      if (csv) for await (const line of csvOf(list.item, items)) process.stdout.write(line);
      else if (process.stdout.isTTY && !json) await printTable(list, items, limit);
      else for await (const item of items) print(JSON.stringify(item));
    });
}

export const getCommand = addByTopic(new Command('get'), LISTS.values(), topicOfList, (list) =>
  listCommand(list),
);
