import type { RecordedEvent } from '@seisan/journal';
import { type EventDefinition, fieldsOf, known } from '@seisan/kernel';
import type { List, ListSpec, Selection } from './list';
import type { Rows, RowSelection, RowsSpec } from './tables/rows';

export interface Projection<Item extends object> {
  readonly type: string;
  apply(rows: Rows<Item>, event: RecordedEvent): void;
}

/** Says what one type of event does to a view's rows. It only copies and adds: it runs no rule. */
export type On<Item extends object> = <State, Data>(
  definition: EventDefinition<State, Data>,
  apply: (rows: Rows<Item>, data: Data, event: RecordedEvent) => void,
) => Projection<Item>;

interface Sharing<Item> {
  /**
   * For a row with more readers than `ownersOf` can name: what a participant is shown of it, if anything. It must
   * leave alone the fields that the list is filtered or sorted by.
   */
  shownTo?(participant: string, item: Item): Item | undefined;
}

interface ViewSpec<Item extends object>
  extends ListSpec<Item>, Sharing<NoInfer<Item>>, Omit<RowsSpec<NoInfer<Item>>, 'indexed'> {
  /** Fields that the list can be filtered by. */
  readonly filterBy?: readonly (keyof NoInfer<Item> & string)[];
  readonly project: (on: On<Item>) => readonly Projection<Item>[];
}

/** A list whose items are kept as rows, with every earlier version of each. */
export interface View<Item extends object = object> extends List<Item>, Sharing<Item>, RowsSpec<Item> {
  readonly projections: readonly Projection<Item>[];
}

function projectionsFrom<Item extends object>(
  project: ViewSpec<Item>['project'],
): readonly Projection<Item>[] {
  return project(({ type }, apply) => ({
    type,
    apply: (rows, event) => apply(rows, event.data as Parameters<typeof apply>[1], event),
  }));
}

/** The rows that the reader may see, in whatever order `read` finds them. Every reading of a view goes through this. */
export function* visibleRows<Item extends object>(
  view: View<Item>,
  selection: Selection,
  read: (selection: RowSelection) => Iterable<readonly [string, Item]>,
): Generator<readonly [string, Item]> {
  const { participant } = selection;
  const isByOwner = view.audience !== 'public' && !view.shownTo;
  for (const [key, item] of read(isByOwner ? selection : { ...selection, owned: undefined })) {
    const shown = view.shownTo && participant !== undefined ? view.shownTo(participant, item) : item;
    if (shown) yield [key, shown];
  }
}

export function defineView<Item extends object>(spec: ViewSpec<Item>): View<Item> {
  const indexed = spec.filterBy ?? [];
  const fields = new Map(fieldsOf(spec.item).map(({ name, type }) => [name, type]));
  const view: View<Item> = {
    ...spec,
    indexed,
    filters: Object.fromEntries(indexed.map((name) => [name, known(fields.get(name), `the field ${name}`)])),
    projections: projectionsFrom(spec.project),
    select(tables, selection) {
      const rows = tables.rowsOf(view);
      return visibleRows(view, selection, (wanted) => rows.select(wanted));
    },
  };
  return view;
}

/** What a product line's events do to one of the house's views. */
export interface Addition<Item extends object = object> {
  readonly view: View<Item>;
  readonly projections: readonly Projection<Item>[];
}

export function addTo<Item extends object>(
  view: View<Item>,
  project: ViewSpec<Item>['project'],
): Addition<Item> {
  return { view, projections: projectionsFrom(project) };
}

export function isView(list: List): list is View {
  return 'projections' in list;
}

/** A position as a key that sorts in numeric order. */
export function sortable(position: number): string {
  return String(position).padStart(16, '0');
}

/** An id that ends in a position, such as `M-12`, as a key that sorts oldest first. */
export function inOrderOfIssue(id: string): string {
  return id.replace(/\d+$/, (position) => sortable(Number(position)));
}
