import { known } from '@seisan/kernel';
import type { Database, Statement } from 'better-sqlite3';
import type { Order, Rank, Span } from '../browsing/order';

export type Filters = Readonly<Record<string, string | number | undefined>>;

export interface RowsSpec<Item> {
  readonly name: string;
  readonly indexed: readonly string[];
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

export const tableOf = (name: string): string => `"view:${name}"`;
const fieldOf = (name: string): string => `json_extract(item, '$.${name}')`;

export function rowsSchema({ name, indexed }: Pick<RowsSpec<never>, 'name' | 'indexed'>): string {
  const index = (label: string, column: string): string =>
    `CREATE INDEX "view:${name}:${label}" ON ${tableOf(name)} (${column}, key) WHERE ${column} IS NOT NULL;`;
  return `
    CREATE TABLE ${tableOf(name)} (
      key TEXT, until INTEGER, since INTEGER NOT NULL, owner TEXT, other_owner TEXT, item TEXT NOT NULL,
      PRIMARY KEY (key, until)
    ) WITHOUT ROWID;
    ${index('owner', 'owner')} ${index('other-owner', 'other_owner')}
    ${indexed.map((field) => index(`by-${field}`, fieldOf(field))).join(' ')}`;
}

interface RowStatements {
  readonly selectPresent: Statement<[string], string>;
  readonly selectAt: Statement<[string, number, number], string>;
  readonly selectRange: Statement<[string, string, number, number], string>;
  readonly endPresent: Statement<[number, string, number]>;
  readonly insertPresent: Statement<[string, number, string | null, string | null, string]>;
}

function statementsOn(db: Database, table: string): RowStatements {
  const present = `key = ? AND until = ${PRESENT}`;
  const atPosition = 'key = ? AND until > ? AND since <= ? ORDER BY until LIMIT 1';
  return {
    selectPresent: db.prepare<[string], string>(`SELECT item FROM ${table} WHERE ${present}`).pluck(),
    selectAt: db
      .prepare<[string, number, number], string>(`SELECT item FROM ${table} WHERE ${atPosition}`)
      .pluck(),
    selectRange: db
      .prepare<[string, string, number, number], string>(
        `SELECT item FROM ${table} WHERE key >= ? AND key < ? AND until > ? AND since <= ? ORDER BY key`,
      )
      .pluck(),
    endPresent: db.prepare(`UPDATE ${table} SET until = ? WHERE ${present} AND since < ?`),
    insertPresent: db.prepare(`INSERT OR REPLACE INTO ${table} VALUES (?, ${PRESENT}, ?, ?, ?, ?)`),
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
    const { selectPresent, selectAt } = this.statements;
    const item = asOf === undefined ? selectPresent.get(key) : selectAt.get(key, asOf, asOf);
    return item === undefined ? undefined : (JSON.parse(item) as Item);
  }

  /** The rows whose keys have a prefix, in order: as they now stand, or stood at a position. */
  startingWith(prefix: string, asOf = PRESENT - 1): Item[] {
    const items = this.statements.selectRange.all(prefix, `${prefix}\u{10FFFF}`, asOf, asOf);
    return items.map((item) => JSON.parse(item) as Item);
  }

  put(item: Item): void {
    const key = this.spec.keyOf(item);
    const [owner = null, otherOwner = null] = this.spec.ownersOf?.(item) ?? [];
    this.statements.endPresent.run(this.position(), key, this.position());
    this.statements.insertPresent.run(key, this.position(), owner, otherOwner, JSON.stringify(item));
  }

  /** Changes some fields of a row that must be there. */
  patch(key: string, change: Partial<Item> | ((item: Item) => Partial<Item>)): void {
    const item = known(this.get(key), `row ${key} of ${this.spec.name}`);
    this.put({ ...item, ...(typeof change === 'function' ? change(item) : change) });
  }

  /** Its earlier versions stay, for `asOf`. */
  remove(key: string): void {
    this.statements.endPresent.run(this.position(), key, this.position());
    this.db.prepare(`DELETE FROM ${this.table} WHERE key = ? AND until = ${PRESENT}`).run(key);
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
    const column = fieldOf(field);
    const [beyond, direction] = isDescending ? ['<', 'DESC'] : ['>', 'ASC'];
    const order = `${column} ${direction}, key ${direction}`;
    if (!after) return this.read(selection, spans, `${column} IS NOT NULL`, order, {});
    const start = `${column} ${beyond}= @value AND (${column} ${beyond} @value OR key ${beyond} @key)`;
    return this.read(selection, spans, start, order, { value: after[0], key: after[1] });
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
      conditions.push(`${fieldOf(field)} ${comparison} @p${conditions.length}`);
    };
    for (const field of this.spec.indexed) narrow(field, '=', filters[field]);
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
