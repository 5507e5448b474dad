import type { FieldType, Role, Shape } from '@seisan/kernel';
import type { Span } from './browsing/order';
import type { Filters } from './tables/rows';
import type { Tables } from './tables/tables';

/**
 * Who may read a list: its `owners` only their own items, `public` every role, `confidential` no participant or
 * market, `markets` no participant.
 */
export type Audience = 'owners' | 'public' | 'confidential' | 'markets';

/** What a list is asked for, once the point in time and the reader have been worked out. */
export interface Selection {
  readonly filters: Filters;
  /** Items are as they stood after the event at this position. */
  readonly asOf: number;
  /** The key of the last item of the page before, or `''`. */
  readonly after: string;
  /** What the items will be narrowed to afterwards. A list may use it to skip work. */
  readonly spans?: readonly Span[];
  /** Absent, like `owned`, when the reader may see everything. */
  readonly participant?: string;
  /** As at `asOf`: the participant's own id, its accounts' and those of firms that have merged into it. */
  readonly owned?: ReadonlySet<string>;
}

export interface ListSpec<Item extends object = object> {
  /** Its route under `/v1`, and its name in the CLI. */
  readonly name: string;
  readonly summary: string;
  readonly item: Shape<Item>;
  readonly audience: Audience;
  /** It has one item, which is served bare. */
  readonly single?: boolean;
  /** It can take seconds to work out, so it is read on a thread that other lists do not wait for. */
  readonly heavy?: boolean;
  /** Its items make sense only whole and in their own order, as a running total does, so it has no search or sort. */
  readonly hasFixedOrder?: boolean;
}

export interface List<Item extends object = object> extends ListSpec<Item> {
  readonly filters: Readonly<Record<string, FieldType>>;
  /** Items in key order, read lazily: the caller stops when its page is full. */
  select(tables: Tables, selection: Selection): Iterable<readonly [key: string, item: Item]>;
}

export function mayRead(role: Role, { audience }: Pick<List, 'audience'>): boolean {
  if (role === 'market') return audience === 'public' || audience === 'markets';
  return role !== 'participant' || audience === 'public' || audience === 'owners';
}

/** False if items with this value would be narrowed away. */
export function mayHold({ spans = [] }: Selection, field: string, value: string): boolean {
  return spans.every(
    (span) =>
      span.field !== field ||
      (value >= (span.least ?? '') && (span.beyond === undefined || value < span.beyond)),
  );
}
