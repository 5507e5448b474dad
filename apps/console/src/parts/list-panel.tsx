import type { ItemOf, ListName, QueryOf } from '@seisan/typed-client';
import type { ComponentChildren, JSX } from 'preact';
import { useView } from '../shell/answers';
import { useSession } from '../shell/session';
import { listName, t } from '../wording/language';
import { browse, type Start, useBrowsing } from './browsing';
import { CsvButton } from './download';
import { Items, type Layout, namesIn } from './items';
import { Panel } from './panel';
import { PAGE_ROWS, pageOf, Pages, usePaging } from './table';
import { type Bulk, useTicking } from './ticking';

interface FrameProps<Name extends ListName> extends Layout<Name> {
  readonly title?: string;
  readonly note?: string;
  readonly empty?: string;
  /** It is left out of the page while it has no items. */
  readonly isOptional?: boolean;
  readonly tools?: ComponentChildren;
  readonly bulk?: Bulk<ItemOf<Name>>;
  readonly start?: Start;
  readonly pageRows?: number;
}

/** Items that a page has read and chosen for itself. _Choose all_ takes those of every page. */
export function ItemsPanel<Name extends ListName>(
  props: FrameProps<Name> & { readonly rows: readonly ItemOf<Name>[] },
): JSX.Element | null {
  const { title, note, empty, isOptional, tools, bulk, start, rows, pageRows = PAGE_ROWS, ...layout } = props;
  const route = useSession().description.find('lists', layout.list);
  const { asked, isNarrowed, sorting, controls } = useBrowsing(route, start, { shown: namesIn(layout) });
  const found = browse(rows, asked, route);
  const ticking = useTicking(bulk, found);
  const paging = usePaging([asked, Math.ceil(found.length / pageRows)]);
  if (isOptional && rows.length === 0) return null;
  return (
    <Panel title={title ?? listName(layout.list)} note={note} tools={[tools, ticking.tools]}>
      {rows.length > 1 || isNarrowed ? controls : null}
      <Pages
        answer={pageOf(found, paging, pageRows)}
        paging={paging}
        empty={isNarrowed ? t('Nothing matches.') : empty}
      >
        {(items) => <Items {...layout} rows={items} sorting={sorting} ticks={ticking.ticks} />}
      </Pages>
    </Panel>
  );
}

/** A list a page at a time, which the server searches and sorts, with the whole of it to download. */
export function ListPanel<Name extends ListName>(
  props: FrameProps<Name> & { readonly query?: QueryOf<Name> },
): JSX.Element | null {
  const {
    title,
    note,
    empty,
    isOptional,
    tools,
    bulk,
    start,
    query: given,
    pageRows = PAGE_ROWS,
    ...layout
  } = props;
  const { client, asOf, description } = useSession();
  const { list } = layout;
  const { asked, isNarrowed, sorting, controls } = useBrowsing(description.find('lists', list), start, {
    fixed: given,
    shown: namesIn(layout),
  });
  const query = { ...given, ...asked } as QueryOf<Name>;
  const paging = usePaging([list, query, asOf]);
  const { cursor } = paging;
  const page = useView(
    (moment) => client.page(list, { ...query, ...moment, cursor, limit: pageRows }),
    [list, query, cursor],
  );
  const rows = page.value?.items ?? [];
  const ticking = useTicking(bulk, rows);
  const isBrowsed = isNarrowed || sorting.order !== start?.sort || cursor !== undefined;
  if (isOptional && rows.length === 0 && !isBrowsed && !page.error) return null;
  return (
    <Panel
      title={title ?? listName(list)}
      note={note}
      tools={[tools, ticking.tools, rows.length > 0 && <CsvButton list={list} query={query} />]}
    >
      {rows.length > 1 || isBrowsed || (!page.value && !page.error) ? controls : null}
      {page.error && sorting.order !== undefined && (
        <div class="actions">
          <button type="button" onClick={() => sorting.sortBy(undefined)}>
            {t('Show unsorted')}
          </button>
        </div>
      )}
      <Pages answer={page} paging={paging} empty={isNarrowed ? t('Nothing matches.') : empty}>
        {(items) => <Items {...layout} rows={items} sorting={sorting} ticks={ticking.ticks} />}
      </Pages>
    </Panel>
  );
}
