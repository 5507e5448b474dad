import { addDays, fieldsOf, type FieldType, is } from '@seisan/kernel';
import type { List, Selection } from '../list';
import type { Filters } from '../tables/rows';
import type { Tables } from '../tables/tables';
import { isView, type View, visibleRows } from '../view';
import { type Columns, columnsOf } from './columns';
import { refuseIfBackwards } from './date-range';
import {
  compareRanks,
  MAX_SORTED,
  type Order,
  type Rank,
  rankOf,
  readRank,
  type Span,
  tooManyToSort,
} from './order';

/** Gives every list a range of dates, a search by prefix and a sort, so that none has to write its own. */

type Keyed = readonly [key: string, item: object];

/** It sorts after every character. */
const BEYOND_ANY_TEXT = '\u{10FFFF}';

/** Where `from` or `to` names an account, the dates go by `fromDate` and `toDate` alone. */
function parametersOf({ filters }: List, { date, searchable, sortable }: Columns): Record<string, FieldType> {
  const orders = [...sortable.keys()].flatMap((field) => [field, `-${field}`]);
  // Its title tells a reader of the API's description which field the range looks at.
  const bound = { ...is.date, schema: { ...is.date.schema, title: date } };
  const hasOwnRange = filters.from?.schema.format === 'date';
  const hasParties = 'from' in filters || 'to' in filters;
  return {
    ...(date !== undefined && !hasParties && { from: bound, to: bound }),
    ...(date !== undefined && !hasOwnRange && { fromDate: bound, toDate: bound }),
    ...(searchable.length > 0 && { search: is.text(64), searchBy: is.oneOf(searchable) }),
    ...(orders.length > 0 && { sort: is.oneOf(orders) }),
  };
}

function spansOf({ date, searchable }: Columns, asked: Readonly<Record<string, string | undefined>>): Span[] {
  const { from = asked.fromDate, to = asked.toDate, search, searchBy = searchable[0] } = asked;
  refuseIfBackwards(from, to);
  const spans: Span[] = [];
  if (search !== undefined && searchBy !== undefined)
    spans.push({ field: searchBy, least: search, beyond: search + BEYOND_ANY_TEXT });
  if (date !== undefined && (from ?? to) !== undefined)
    spans.push({ field: date, least: from, beyond: to && addDays(to, 1) });
  return spans;
}

function* within(items: Iterable<Keyed>, spans: readonly Span[]): Generator<Keyed> {
  for (const keyed of items) {
    const fits = ({ field, least = '', beyond = BEYOND_ANY_TEXT }: Span): boolean => {
      const value = (keyed[1] as Record<string, unknown>)[field];
      return typeof value === 'string' && least <= value && value < beyond;
    };
    if (spans.every(fits)) yield keyed;
  }
}

function sorted(items: Iterable<Keyed>, order: Order, after: Rank | undefined): Keyed[] {
  const ranked: (readonly [Rank, object])[] = [];
  for (const [key, item] of items) {
    if (ranked.push([rankOf(order, key, item), item]) > MAX_SORTED) throw tooManyToSort(order);
  }
  return ranked
    .filter(([rank]) => !after || compareRanks(order, rank, after) > 0)
    .sort(([a], [b]) => compareRanks(order, a, b))
    .map(([rank, item]) => [JSON.stringify(rank), item]);
}

/** The fields of a view that have an index: those that it is filtered by, and its date. */
export function indexesOf(view: View): string[] {
  const { date } = columnsOf(view);
  return [...new Set([...view.indexed, ...(date === undefined || view.single ? [] : [date])])];
}

function* fromIndex(
  tables: Tables,
  view: View,
  selection: Selection,
  spans: readonly Span[],
  order: Order,
): Generator<Keyed> {
  const rows = visibleRows(view, selection, (wanted) =>
    tables.rowsOf(view).inOrder(wanted, spans, order, readRank(selection.after)),
  );
  for (const [key, item] of rows) yield [JSON.stringify(rankOf(order, key, item)), item];
}

function inKeyOrder(
  tables: Tables,
  list: List,
  selection: Selection,
  spans: readonly Span[],
): Iterable<Keyed> {
  if (!isView(list)) return within(list.select(tables, selection), spans);
  return visibleRows(list, selection, (wanted) => tables.rowsOf(list).select(wanted, spans));
}

export function browsable(list: List): List {
  if (list.single || list.heavy || list.hasFixedOrder) return list;
  const columns = columnsOf(list);
  const parameters = parametersOf(list, columns);
  const isOwn = ([name]: [string, unknown]): boolean => name in list.filters;
  const hasIndex = (field: string): boolean => isView(list) && indexesOf(list).includes(field);
  const isAlwaysThere = (field: string): boolean =>
    fieldsOf(list.item).some(({ name, required }) => name === field && required);

  function select(tables: Tables, given: Selection): Iterable<Keyed> {
    const asked = Object.fromEntries(
      Object.entries(given.filters).filter((entry) => !isOwn(entry)),
    ) as Record<string, string | undefined>;
    const spans = spansOf(columns, asked);
    const { sort } = asked;
    if (sort === undefined && spans.length === 0) return list.select(tables, given);

    const filters: Filters = Object.fromEntries(Object.entries(given.filters).filter(isOwn));
    const selection = { ...given, filters, spans };
    // A view is read along the index of what it is narrowed by, so a page costs the same however many rows match.
    const field = sort?.replace(/^-/, '') ?? (isView(list) ? spans[0]?.field : undefined);
    if (field === undefined) return inKeyOrder(tables, list, selection, spans);
    const order = {
      field,
      isNumber: columns.sortable.get(field) ?? false,
      isDescending: sort?.startsWith('-') ?? false,
    };
    const leavesNoneOut = isAlwaysThere(field) || spans.some((span) => span.field === field);
    if (isView(list) && hasIndex(field) && leavesNoneOut && !order.isNumber)
      return fromIndex(tables, list, selection, spans, order);
    return sorted(inKeyOrder(tables, list, { ...selection, after: '' }, spans), order, readRank(given.after));
  }

  return { ...list, filters: { ...list.filters, ...parameters }, select };
}
