import type { ItemOf, ListName } from '@seisan/typed-client';
import type { ComponentChildren, JSX } from 'preact';
import { type Schema, senseOf } from '../shell/description';
import { useSession } from '../shell/session';
import { eventName, label, summaryOf, t, wordFor } from '../wording/language';
import { Amount, type Row } from './explanation';
import { Sentence } from './sentence';
import { type Column, type Sorting, Table } from './table';
import { Badge, isFigure, Value } from './value';

/** Each book's total leads to that book's own events. */
function BookTotals({
  row,
  schema,
}: {
  readonly row: Row;
  readonly schema: Schema | undefined;
}): JSX.Element {
  return (
    <div class="values">
      {Object.entries(row.books as Row).map(([book, amount]) => (
        <Amount key={book} list="trial-balance" row={{ ...row, book }} field="books">
          <Value value={{ [book]: amount }} schema={schema} />
        </Amount>
      ))}
    </div>
  );
}

/** Fields that hold a user's own words. */
const FREE_TEXT = ['reason', 'description', 'details', 'label'];

function columnOf(list: ListName, name: string, schema: Schema | undefined): Column<object> {
  const cell = (item: object): ComponentChildren => {
    const row = item as Row;
    const value = row[name];
    if (typeof value === 'string') {
      if (name === 'status' || name === 'verdict') return <Badge status={value} list={list} />;
      if (name === 'kind' && schema?.enum) return wordFor(value, list);
      if (name === 'id') return <span class="id">{value}</span>;
      if (name === 'event') return eventName(value);
      if (name === 'text') return <Sentence message={row} />;
      if (name === 'summary') return <p class="prose">{summaryOf(list, String(row.parameter), value)}</p>;
      if (FREE_TEXT.includes(name))
        return (
          <p class="prose" translate={false}>
            {value}
          </p>
        );
    }
    if (list === 'trial-balance' && name === 'books') return <BookTotals row={row} schema={schema} />;
    const shown = <Value value={value} schema={schema} name={name} />;
    const isAmount = value !== undefined && (isFigure(schema) || isFigure(schema?.additionalProperties));
    return isAmount ? (
      <Amount list={list} row={row} field={name}>
        {shown}
      </Amount>
    ) : (
      shown
    );
  };
  const sense = name === 'from' || name === 'to' ? (senseOf(schema) ?? list) : list;
  return {
    name,
    heading: name === 'position' ? t('Journal position') : label(name, 'fields', sense),
    isFigure: isFigure(schema),
    cell,
  };
}

/** One column for fields of which a row has only one. It sorts by the first. */
function shared(columns: readonly Column<object>[]): Column<object>[] {
  const [first] = columns;
  if (!first) return [];
  const heading = columns.map((each) => each.heading as string).join(' / ');
  const cell = (row: object): ComponentChildren =>
    (columns.find(({ name }) => name in row) ?? first).cell(row);
  return [{ ...first, heading, cell }];
}

type Field<Name extends ListName> = keyof ItemOf<Name> & string;

/** The fields that a layout shows, if it chooses among them. */
export const namesIn = <Name extends ListName>({ fields }: Layout<Name>): string[] | undefined =>
  fields?.flatMap((field) => (typeof field === 'object' && 'cell' in field ? field.name : field));

export interface Layout<Name extends ListName> {
  readonly list: Name;
  /** Every field unless given, with any columns of the page's own. Fields that no row has are left out. */
  readonly fields?: readonly (Field<Name> | readonly Field<Name>[] | Column<ItemOf<Name>>)[];
  /** In place of the names of fields. */
  readonly headings?: Readonly<Record<string, string>>;
  readonly actions?: (item: ItemOf<Name>) => ComponentChildren;
}

interface ItemsProps<Name extends ListName> extends Layout<Name> {
  readonly rows: readonly ItemOf<Name>[];
  readonly sorting?: Sorting;
  /** The column of boxes to tick. */
  readonly ticks?: Column<ItemOf<Name>>;
}

/** Items of a list, laid out as the OpenAPI document describes them, each amount leading to its events. */
export function Items<Name extends ListName>({
  list,
  fields,
  headings = {},
  actions,
  rows,
  sorting,
  ticks,
}: ItemsProps<Name>): JSX.Element {
  const { description } = useSession();
  const properties = description.find('lists', list)?.item?.properties ?? {};
  const columns = (fields ?? Object.keys(properties)).flatMap((field): Column<ItemOf<Name>>[] => {
    if (typeof field === 'object' && 'cell' in field) return [field];
    const names: readonly string[] = typeof field === 'string' ? [field] : field;
    return shared(
      names
        .filter((name) => rows.some((row) => name in row))
        .map((name) => columnOf(list, name, properties[name]))
        .map((column) => ({ ...column, heading: headings[column.name] ?? column.heading })),
    );
  });
  if (ticks) columns.unshift(ticks);
  if (actions && rows.some((row) => actions(row)))
    columns.push({ name: 'actions', cell: (row) => <div class="actions">{actions(row)}</div> });
  return <Table rows={rows} columns={columns} sorting={sorting} />;
}
