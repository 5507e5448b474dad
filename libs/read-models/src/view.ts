import type { RecordedEvent } from '@seisan/journal';
import { type EventDefinition, fieldsOf, known } from '@seisan/kernel';
import type { List, ListSpec } from './list';
import type { Rows, RowsSpec } from './tables/rows';

export interface Projection<Item extends object> {
  readonly type: string;
  apply(rows: Rows<Item>, event: RecordedEvent): void;
}

/** Says what one type of event does to a view's rows. It only copies and adds: it runs no rule. */
export type On<Item extends object> = <State, Data>(
  definition: EventDefinition<State, Data>,
  apply: (rows: Rows<Item>, data: Data, event: RecordedEvent) => void,
) => Projection<Item>;

interface ViewSpec<Item extends object> extends ListSpec<Item>, Omit<RowsSpec<NoInfer<Item>>, 'indexed'> {
  /** Fields that the list can be filtered by. */
  readonly filterBy?: readonly (keyof NoInfer<Item> & string)[];
  readonly project: (on: On<Item>) => readonly Projection<Item>[];
}

/** A list whose items are kept as rows, with every earlier version of each. */
export interface View<Item extends object = object> extends List<Item>, RowsSpec<Item> {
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

export function defineView<Item extends object>(spec: ViewSpec<Item>): View<Item> {
  const indexed = spec.filterBy ?? [];
  const fields = new Map(fieldsOf(spec.item).map(({ name, type }) => [name, type]));
  const view: View<Item> = {
    ...spec,
    indexed,
    filters: Object.fromEntries(indexed.map((name) => [name, known(fields.get(name), `the field ${name}`)])),
    projections: projectionsFrom(spec.project),
    select: (tables, selection) =>
      tables.rowsOf(view).select(spec.audience === 'public' ? { ...selection, owned: undefined } : selection),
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
