import { known } from '@seisan/kernel';
import type { Database, Statement } from 'better-sqlite3';
import type { Order, Rank, Span } from '../browsing/order';
import { columnOf, type Indexing, isRare, rarityOf, tableOf } from './rows-schema';

export { rowsSchema, tableOf } from './rows-schema';

export type Filters = Readonly<Record<string, string | number | undefined>>;

export interface RowsSpec<Item> extends Indexing {
  /** Unique, and the order of the list. */
  keyOf(item: Item): string;
  /** The one or two accounts or participants whose item it is. */
  ownersOf?(item: Item): readonly [string, string?];
}

export interface RowSelection {
  readonly filters: Filters;
  readonly asOf: number;
  readonly after: string;
  readonly owned?: ReadonlySet<string>;
}

/** The `until` of a row's present version. */
const PRESENT = Number.MAX_SAFE_INTEGER;

type Version = [rowid: number, since: number, until: number, item: string];

interface RowStatements {
  readonly selectLatest: Statement<[string, number], Version>;
  readonly selectRange: Statement<[string, string, number, number], string>;
  readonly endVersion: Statement<[number, number]>;
  readonly deleteVersion: Statement<[number]>;
  readonly insertPresent: Statement<[string, number, string | null, string | null, string]>;
}

function statementsOn(db: Database, table: string): RowStatements {
  const latest = 'key = ? AND since <= ? ORDER BY since DESC LIMIT 1';
  return {
    selectLatest: db
      .prepare<[string, number], Version>(`SELECT rowid, since, until, item FROM ${table} WHERE ${latest}`)
      .raw(),
    selectRange: db
      .prepare<[string, string, number, number], string>(
        `SELECT item FROM ${table} WHERE key >= ? AND key < ? AND until > ? AND since <= ? ORDER BY key`,
      )
      .pluck(),
    endVersion: db.prepare(`UPDATE ${table} SET until = ? WHERE rowid = ?`),
    deleteVersion: db.prepare(`DELETE FROM ${table} WHERE rowid = ?`),
    insertPresent: db.prepare(`INSERT INTO ${table} VALUES (?, ?, ${PRESENT}, ?, ?, ?)`),
  };
}

/** A view's table. Each version of a row holds from one position until another, which is what answers `asOf`. */
export class Rows<Item extends object> {
  private readonly table: string;
  private prepared?: RowStatements;

  constructor(
    private readonly db: Database,
    private readonly spec: RowsSpec<Item>,
    /** The position of the event being projected. */
    private readonly position: () => number,
  ) {
    this.table = tableOf(spec.name);
  }

  /** Prepared at first use, since a ledger fills only the views of the products that it clears. */
  private get statements(): RowStatements {
    return (this.prepared ??= statementsOn(this.db, this.table));
  }

  /** As it now stands, or as it stood after the event at a position. */
  get(key: string, asOf?: number): Item | undefined {
    const version = this.versionOf(key, asOf);
    return version && (JSON.parse(version[3]) as Item);
  }

  /** The rows whose keys have a prefix, in order: as they now stand, or stood at a position. */
  startingWith(prefix: string, asOf = PRESENT - 1): Item[] {
    const items = this.statements.selectRange.all(prefix, `${prefix}\u{10FFFF}`, asOf, asOf);
    return items.map((item) => JSON.parse(item) as Item);
  }

  put(item: Item): void {
    const key = this.spec.keyOf(item);
    this.remove(key);
    this.insert(key, item);
  }

  /** Changes some fields of a row that must be there. */
  patch(key: string, change: Partial<Item> | ((item: Item) => Partial<Item>)): void {
    const present = known(this.versionOf(key), `row ${key} of ${this.spec.name}`);
    const item = JSON.parse(present[3]) as Item;
    const changed = { ...item, ...(typeof change === 'function' ? change(item) : change) };
    if (this.spec.keyOf(changed) === key) {
      this.end(present);
      this.insert(key, changed);
    } else this.put(changed);
  }

  /** Its earlier versions stay, for `asOf`. */
  remove(key: string): void {
    const present = this.versionOf(key);
    if (present) this.end(present);
  }

  /** The rows as they now stand. */
  where(filters: Filters, owned?: ReadonlySet<string>): Item[] {
    return Array.from(this.select({ filters, owned, asOf: PRESENT - 1, after: '' }), ([, item]) => item);
  }

  select(selection: RowSelection, spans: readonly Span[] = []): Generator<readonly [string, Item]> {
    return this.read(selection, spans, 'key > @after', 'key', { after: selection.after });
  }

  /** Along the index of one field, from just after a rank. Rows that lack the field are left out. */
  inOrder(
    selection: RowSelection,
    spans: readonly Span[],
    { field, isDescending }: Order,
    after?: Rank,
  ): Generator<readonly [string, Item]> {
    const column = columnOf(this.spec, field);
    const [beyond, direction] = isDescending ? ['<', 'DESC'] : ['>', 'ASC'];
    const order = `${column} ${direction}, key ${direction}`;
    if (!after) return this.read(selection, spans, `${column} IS NOT NULL`, order, {});
    const start = `${column} ${beyond}= @value AND (${column} ${beyond} @value OR key ${beyond} @key)`;
    return this.read(selection, spans, start, order, { value: after[0], key: after[1] });
  }

  private versionOf(key: string, asOf = PRESENT - 1): Version | undefined {
    const latest = this.statements.selectLatest.get(key, asOf);
    return latest && latest[2] > asOf ? latest : undefined;
  }

  /** A version that this same event made never held at any position. */
  private end([rowid, since]: Version): void {
    if (since < this.position()) this.statements.endVersion.run(this.position(), rowid);
    else this.statements.deleteVersion.run(rowid);
  }

  private insert(key: string, item: Item): void {
    const [owner = null, otherOwner = null] = this.spec.ownersOf?.(item) ?? [];
    this.statements.insertPresent.run(key, this.position(), owner, otherOwner, JSON.stringify(item));
  }

  private *read(
    { filters, asOf, owned }: RowSelection,
    spans: readonly Span[],
    start: string,
    order: string,
    given: object,
  ): Generator<readonly [string, Item]> {
    const conditions = [start, 'since <= @asOf', 'until > @asOf'];
    const parameters: Record<string, unknown> = { ...given, asOf };
    const narrow = (field: string, comparison: string, value: unknown): void => {
      if (value === undefined) return;
      parameters[`p${conditions.length}`] = value;
      conditions.push(`${columnOf(this.spec, field)} ${comparison} @p${conditions.length}`);
    };
    for (const field of this.spec.indexed) {
      narrow(field, '=', filters[field]);
      // SQLite uses a partial index only for a query that repeats its condition.
      if (isRare(this.spec, field, filters[field])) conditions.push(rarityOf(this.spec, field));
    }
    for (const { field, least, beyond } of spans) {
      narrow(field, '>=', least);
      narrow(field, '<', beyond);
    }
    if (owned) {
      const ids = '(SELECT value FROM json_each(@owned))';
      conditions.push(`(owner IN ${ids} OR other_owner IN ${ids})`);
      parameters.owned = JSON.stringify([...owned]);
    }
    const sql = `SELECT key, item FROM ${this.table} WHERE ${conditions.join(' AND ')} ORDER BY ${order}`;
    for (const { key, item } of this.db
      .prepare<[object], { key: string; item: string }>(sql)
      .iterate(parameters)) {
      yield [key, JSON.parse(item) as Item];
    }
  }
}
