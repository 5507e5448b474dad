import type { ItemOf, ListName } from '@seisan/typed-client';
import type { ComponentChildren, JSX } from 'preact';
import { type Route, type Schema, senseOf } from '../shell/description';
import { useSession } from '../shell/session';
import { bookName, eventName, label, language, summaryOf, t, wordFor } from '../wording/language';
import { NOTES } from '../wording/notes';
import { EventLine } from './events';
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
    <div class="books">
      {Object.entries(row.books as Row).map(([book, amount]) => (
        <Amount key={book} list="trial-balance" row={{ ...row, book }} field="books">
          <span class="note" title={book}>
            {bookName(book)}
          </span>{' '}
          <Value value={amount} schema={schema?.additionalProperties} />
        </Amount>
      ))}
    </div>
  );
}

/** Text that comes with the server has its Japanese. A product that a user has defined keeps that user's words. */
function Note({ list, name, text }: Readonly<Record<'list' | 'name' | 'text', string>>): JSX.Element {
  const japanese = language() === 'ja' ? NOTES.get(`${list}/${name}`)?.(text) : undefined;
  return (
    <p class="prose" translate={list === 'products' && !japanese ? false : undefined}>
      {japanese ?? text}
    </p>
  );
}

/** Fields that hold a user's own sentences. */
const FREE_TEXT = ['reason', 'description', 'details', 'label'];

function columnOf(list: ListName, name: string, schema: Schema | undefined): Column<object> {
  const cell = (item: object): ComponentChildren => {
    const row = item as Row;
    const value = row[name];
    if (typeof value === 'string') {
      if (NOTES.has(`${list}/${name}`)) return <Note list={list} name={name} text={value} />;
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
    if (name === 'event' && value) return <EventLine event={value as ItemOf<'events'>} />;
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
    isBlank: (row) => !(name in row),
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
  return [{ ...first, heading, cell, isBlank: (row) => !columns.some(({ name }) => name in row) }];
}

const LATE: Readonly<Record<string, readonly string[]>> = {
  'daily-reports': ['kind', 'exchangeRate', 'swaps', 'swapNotional', 'listedNotional'],
  'disclosure-items': ['quarter', 'date', 'table', 'currency', 'text'],
};

/** In the API's order, except that what names a row comes early, and what takes much room or says little comes last. */
function everyField(route: Route | undefined): string[] {
  const names = Object.keys(route?.item?.properties ?? {});
  const [sought = ''] = route?.input.properties?.searchBy?.enum ?? [];
  const rankOf = (name: string): number => {
    const { type, additionalProperties } = route?.item?.properties?.[name] ?? {};
    if (type === 'array' || type === 'object' || additionalProperties) return 2;
    if (LATE[route?.name ?? '']?.includes(name)) return 1;
    return [sought, 'name'].includes(name) && names.indexOf(sought) > 2 ? -1 : 0;
  };
  return names.toSorted((a, b) => rankOf(a) - rankOf(b));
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
  const { description, caller } = useSession();
  const route = description.find('lists', list);
  const properties = route?.item?.properties ?? {};
  // A firm need not be told on every row who it is.
  const isTelling = (name: string): boolean =>
    rows.some(
      (row) => name in row && (name !== 'participant' || (row as Row).participant !== caller.participant),
    );
  const columns = (fields ?? everyField(route)).flatMap((field): Column<ItemOf<Name>>[] => {
    if (typeof field === 'object' && 'cell' in field) return [field];
    const names: readonly string[] = typeof field === 'string' ? [field] : field;
    return shared(
      names
        .filter(isTelling)
        .map((name) => columnOf(list, name, properties[name]))
        .map((column) => ({ ...column, heading: headings[column.name] ?? column.heading })),
    );
  });
  if (ticks) columns.unshift(ticks);
  if (actions && rows.some((row) => actions(row)))
    columns.push({ name: 'actions', cell: (row) => <div class="actions">{actions(row)}</div> });
  return <Table rows={rows} columns={columns} sorting={sorting} />;
}
