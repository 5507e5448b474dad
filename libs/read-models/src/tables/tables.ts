import { entryOf, unavailable } from '@seisan/kernel';
import type { Database } from 'better-sqlite3';
import { Balances } from './balances';
import { Rows, type RowsSpec } from './rows';
import { Statements } from './statements';
import { Streams } from './streams';

/** The read models' database, through one connection. */
export class Tables {
  readonly statements: Statements;
  readonly balances: Balances;
  readonly streams: Streams;
  /** Of the event being projected. */
  position = 0;
  /** For a reader: the views that are being rebuilt after an upgrade, and how far each has got. */
  rebuilding: ReadonlyMap<string, number> = new Map();
  private readonly rows = new Map<string, unknown>();

  constructor(readonly db: Database) {
    this.statements = new Statements(db);
    this.balances = new Balances(this.statements);
    this.streams = new Streams(db);
  }

  rowsOf<Item extends object>(spec: RowsSpec<Item>): Rows<Item> {
    const reached = this.rebuilding.get(spec.name);
    if (reached !== undefined) {
      const detail = `After an upgrade, ${spec.name} is being rebuilt and has reached position ${reached}.`;
      throw unavailable('read-models-unavailable', detail);
    }
    return entryOf(this.rows, spec.name, () => new Rows(this.db, spec, () => this.position)) as Rows<Item>;
  }
}
