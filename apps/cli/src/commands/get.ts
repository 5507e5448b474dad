import { csvOf } from '@seisan/formats';
import { fieldsOf, type FieldType, is } from '@seisan/kernel';
import { type Filters, type List, LISTS, topicOfList } from '@seisan/read-models';
import { Command, InvalidArgumentError, Option } from 'commander';
import { clientFor, completedFrom, type Connection, flagFor, valueOf, withConnection } from '../options';
import { cardOf, tableOf } from '../table';
import { print, warn } from '../terminal';
import { addByTopic } from './by-topic';

const PAGE = 1000;

/** A table is laid out whole, and nobody reads more than this on a screen. */
const MAX_TABLE_ROWS = 200;

const FILTER_NOTES: Readonly<Partial<Record<string, string>>> = {
  search: 'the start of an id; capital letters count',
  sort: 'a field, with - before it for the greatest first',
};

interface Layout {
  readonly limit?: number;
  readonly fields?: readonly string[];
}

type Given = Connection & Layout & { csv?: boolean; json?: boolean };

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
  { limit, fields }: Layout,
): Promise<void> {
  const rows: object[] = [];
  for await (const item of first(limit ?? MAX_TABLE_ROWS + 1, items)) rows.push(item);
  const isCut = limit === undefined && rows.length > MAX_TABLE_ROWS;
  const names = fields ?? fieldNamesOf(list);
  // Columns that were asked for by name are all shown whole, even if they wrap. A terminal that gives no width says 0.
  const width = fields === undefined && process.stdout.columns > 0 ? process.stdout.columns : Infinity;
  print(list.single ? cardOf(names, rows[0] ?? {}) : tableOf(names, isCut ? rows.slice(0, -1) : rows, width));
  if (isCut) warn(`These are the first ${MAX_TABLE_ROWS}. Give --limit for more, or --json for all.`);
}

const fieldNamesOf = (list: List): string[] => fieldsOf(list.item).map(({ name }) => name);

function chosenFields(list: List, text: string): string[] {
  const [chosen, names] = [text.split(',').map((name) => name.trim()), fieldNamesOf(list)];
  if (chosen.every((name) => names.includes(name))) return chosen;
  throw new InvalidArgumentError(`The fields are ${names.join(', ')}.`);
}

const narrowed = (item: object, fields: readonly string[] | undefined): object =>
  fields ? Object.fromEntries(fields.map((name) => [name, (item as Record<string, unknown>)[name]])) : item;

/** The server checks a filter's value, as it does for any other caller. */
function filterOption(name: string, type: FieldType): Option {
  return completedFrom(type, new Option(flagFor(name), FILTER_NOTES[name] ?? type.expects));
}

export function listCommand(list: List, name = list.name): Command {
  const form = new Command(name).description(list.summary);
  for (const [filter, type] of Object.entries(list.filters)) form.addOption(filterOption(filter, type));
  return withConnection(form)
    .option('--as-of <point>', 'a position, or a business date that has closed')
    .option('--limit <count>', 'the most items to print', valueOf(is.integer(1, Number.MAX_SAFE_INTEGER)))
    .addOption(
      new Option(
        '--fields <names>',
        `print only these, with commas between: ${fieldNamesOf(list).join(', ')}`,
      )
        .argParser((text) => chosenFields(list, text))
        .conflicts('csv'),
    )
    .option('--csv', 'print CSV that Excel opens')
    .option('--json', 'print JSON Lines, even on a terminal')
    .action(async ({ url, token, csv, json, limit, fields, ...given }: Given) => {
      const [client, filters] = [clientFor({ url, token }), given as Filters];
      const all = list.single
        ? [await client.get<object>(list.name, filters)]
        : client.items<object>(list.name, { ...filters, limit: String(Math.min(limit ?? PAGE, PAGE)) });
      const items = first(limit ?? Infinity, all);
      if (csv) for await (const line of csvOf(list.item, items)) process.stdout.write(line);
      else if (process.stdout.isTTY && !json) await printTable(list, items, { limit, fields });
      else for await (const item of items) print(JSON.stringify(narrowed(item, fields)));
    });
}

export const getCommand = addByTopic(new Command('get'), LISTS.values(), topicOfList, (list) =>
  listCommand(list),
);
