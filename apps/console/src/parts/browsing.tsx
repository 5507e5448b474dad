import Big from 'big.js';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useSettled } from '../shell/answers';
import type { Route } from '../shell/description';
import { useSession } from '../shell/session';
import { label, t } from '../wording/language';
import type { Row } from './explanation';
import { Choice } from './panel';
import type { Sorting } from './table';
import { isFigure } from './value';

type Asked = Readonly<Record<string, string | undefined>>;

export interface Browsing {
  /** As the list's own parameters. */
  readonly asked: Asked;
  readonly isNarrowed: boolean;
  readonly sorting: Sorting;
  readonly controls: JSX.Element | null;
}

export interface Start {
  readonly sort?: string;
  readonly searchBy?: string;
  readonly from?: string;
}

/** A browser reports a year as it is being typed, from 0002 on. */
const isWholeDate = (date: string): boolean => date >= '1955' && date < '2100';

const rangeOf = (route: Route | undefined): [first: string, last: string] =>
  route?.input.properties?.fromDate ? ['fromDate', 'toDate'] : ['from', 'to'];

/**
 * A search, a range of dates and a sort, as far as the list takes them. `fixed` has the filters that the page has set, and
 * `shown` its columns: the others are not offered for a search.
 */
export function useBrowsing(
  route: Route | undefined,
  start: Start = {},
  { fixed = {}, shown }: { readonly fixed?: object; readonly shown?: readonly string[] },
): Browsing {
  const parameters = route?.input.properties ?? {};
  const isOneFirm = useSession().caller.participant !== undefined;
  const isOfUse = (field: string): boolean =>
    !(field in fixed) &&
    (shown?.includes(field) ?? true) &&
    field !== 'kind' &&
    !(isOneFirm && field === 'participant');
  const searchable = parameters.searchBy?.enum?.filter(isOfUse) ?? [];
  const [first, last] = rangeOf(route);
  const takesDates = parameters[first]?.format === 'date';
  const [chosen, choose] = useState({ typed: '', searchBy: searchable[0] ?? '', from: '', to: '', ...start });
  const { typed, from, to, sort } = chosen;
  const searchBy = searchable.includes(chosen.searchBy) ? chosen.searchBy : (searchable[0] ?? '');
  const search = useSettled(typed).normalize('NFKC').trim();
  const narrowing = {
    ...(search && searchBy && { search, searchBy }),
    ...(isWholeDate(from) && { [first]: from }),
    ...(isWholeDate(to) && { [last]: to }),
  };
  const input = (name: 'typed' | 'from' | 'to', title: string): object => ({
    value: chosen[name],
    'aria-label': title,
    onInput: (event: { currentTarget: { value: string } }) =>
      choose({ ...chosen, [name]: event.currentTarget.value }),
  });
  const nameOf = (field: string): string => label(field, 'fields', route?.name);
  const controls = (
    <div class="browsing">
      {searchable.length > 1 && (
        <Choice
          title="Search by"
          options={searchable}
          value={searchBy}
          wordFor={nameOf}
          choose={(field) => choose({ ...chosen, searchBy: field })}
        />
      )}
      {searchable.length > 0 && (
        <input
          type="search"
          maxLength={64}
          placeholder={t('{field} begins with', { field: nameOf(searchBy) })}
          {...input('typed', t('Search'))}
        />
      )}
      {takesDates && (
        <span class="range">
          <span class="note">{label(parameters[first]?.title ?? 'date')}</span>
          <input type="date" {...input('from', t('First date'))} />–
          <input type="date" {...input('to', t('Last date'))} />
        </span>
      )}
    </div>
  );
  return {
    asked: { ...narrowing, ...(sort && { sort }) },
    isNarrowed: Object.keys(narrowing).length > 0,
    sorting: {
      order: sort,
      orders: parameters.sort?.enum ?? [],
      sortBy: (order) => choose({ ...chosen, sort: order }),
    },
    controls: searchable.length > 0 || takesDates ? controls : null,
  };
}

/** The server's search, range and sort, for items that a page holds whole. */
export function browse<Item extends object>(
  items: readonly Item[],
  asked: Asked,
  route: Route | undefined,
): Item[] {
  const textOf = (item: Item, field: string): string =>
    String(((item as Row)[field] as string | number | undefined) ?? '');
  const { search, searchBy = '', sort } = asked;
  const [first, last] = rangeOf(route);
  const dateField = route?.input.properties?.[first]?.title ?? 'date';
  const found = items.filter((item) => {
    // Every time is given in Tokyo's, so it begins with its date.
    const date = textOf(item, dateField).slice(0, 10);
    const isInRange = date >= (asked[first] ?? date) && date <= (asked[last] ?? date);
    return isInRange && (!search || textOf(item, searchBy).startsWith(search));
  });
  if (!sort) return found;
  const [field, sign] = sort.startsWith('-') ? [sort.slice(1), -1] : [sort, 1];
  const compare = (a: string, b: string): number =>
    isFigure(route?.item?.properties?.[field]) ? new Big(a || 0).cmp(b || 0) : Number(a > b) - Number(a < b);
  return found.sort((a, b) => sign * compare(textOf(a, field), textOf(b, field)));
}
