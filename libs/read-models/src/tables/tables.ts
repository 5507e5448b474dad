import { entryOf, Rejection, unavailable } from '@seisan/kernel';
import type { Database } from 'better-sqlite3';
import { Balances } from './balances';
import { Rows, type RowsSpec } from './rows';
import { keptNameOf } from './shapes';
import { Statements } from './statements';
import { Streams } from './streams';

export class ViewBeingRebuilt extends Rejection {
  constructor(
    readonly view: string,
    reached: number,
  ) {
    const detail = `After an upgrade, ${view} is being rebuilt and has reached position ${reached}.`;
    super(unavailable('read-models-unavailable', detail).data);
  }
}

/** The read models' database, through one connection. */
export class Tables {
  readonly statements: Statements;
  readonly balances: Balances;
  readonly streams: Streams;
  /** Of the event being projected. */
  position = 0;
  /** For a reader: the views that are being rebuilt after an upgrade, and how far each has got. */
  rebuilding: ReadonlyMap<string, number> = new Map();
  /** Those of them for which the query in hand reads the earlier release's rows. */
  kept: ReadonlySet<string> = new Set();
  private readonly rows = new Map<string, unknown>();

  constructor(readonly db: Database) {
    this.statements = new Statements(db);
    this.balances = new Balances(this.statements);
    this.streams = new Streams(db);
  }

  rowsOf<Item extends object>(spec: RowsSpec<Item>): Rows<Item> {
    const reached = this.rebuilding.get(spec.name);
    if (reached !== undefined && !this.kept.has(spec.name)) throw new ViewBeingRebuilt(spec.name, reached);
    const name = reached === undefined ? spec.name : keptNameOf(spec.name);
    return entryOf(
      this.rows,
      name,
      () => new Rows(this.db, { ...spec, name }, () => this.position),
    ) as Rows<Item>;
  }
}
