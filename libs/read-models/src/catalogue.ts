import { browsable, indexesOf } from './browsing/browsable';
import type { List } from './list';
import * as lists from './lists';
import { LINE_VIEWS } from './lists/product-lines';
import { rowsSchema } from './tables/rows';
import { SHAPES_SCHEMA } from './tables/shapes';
import { STATEMENTS_SCHEMA } from './tables/statements';
import { STREAMS_SCHEMA } from './tables/streams';
import { isView, type Projection, type View } from './view';

export const LISTS: ReadonlyMap<string, List> = new Map(
  Object.values(lists).map((list): [string, List] => [list.name, browsable(list)]),
);

export const VIEWS: readonly View[] = Object.values<List>(lists).filter(isView);

export const schemaOfView = (view: View): string => rowsSchema({ ...view, indexed: indexesOf(view) });

export const SCHEMA = [SHAPES_SCHEMA, STATEMENTS_SCHEMA, STREAMS_SCHEMA, ...VIEWS.map(schemaOfView)].join(
  '\n',
);

/** A view's own, and those that the product lines add to it. */
export function projectionsOf(view: View): Projection<object>[] {
  const additions = LINE_VIEWS.flatMap((line) => line.additions).filter((addition) => addition.view === view);
  return [view, ...additions].flatMap(({ projections }) => projections);
}
