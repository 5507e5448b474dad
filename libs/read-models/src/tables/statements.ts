import type { Database, Statement as Query } from 'better-sqlite3';
import { Runs, runsSchema } from './runs';
import { afterChanges, type Change, changesIn, type Sheet } from './sheet';

export const STATEMENTS_SCHEMA = `
  ${runsSchema('movements')}
  CREATE TABLE statements (owner TEXT NOT NULL, position INTEGER NOT NULL, lines TEXT NOT NULL);
  CREATE UNIQUE INDEX "statements:by-owner" ON statements (owner, position);`;

/** The owner under which each book's total over all owners is kept. It sorts before every id. */
export const EVERYONE = '*';

/** An owner's balances after the event at a position. */
export interface Statement {
  readonly position: number;
  readonly sheet: Sheet;
}

/**
 * Each owner's movements, and now and then a statement of all its balances. A day can move millions of balances
 * and has only hundreds of owners, so a row is an owner's and not a balance's.
 */
export class Statements {
  readonly movements: Runs;
  private readonly insert: Query<[string, number, string]>;
  private readonly selectPosition: Query<[string, number], number>;
  private readonly selectLines: Query<[string, number], string>;

  constructor(db: Database) {
    this.movements = new Runs(db, 'movements');
    this.insert = db.prepare('INSERT INTO statements VALUES (?, ?, ?)');
    this.selectPosition = db.prepare(
      'SELECT position FROM statements WHERE owner = ? AND position <= ? ORDER BY position DESC LIMIT 1',
    );
    this.selectLines = db.prepare('SELECT lines FROM statements WHERE owner = ? AND position = ?');
    this.selectPosition.pluck();
    this.selectLines.pluck();
  }

  /** The position of the last that was stored at or before one; or else 0. */
  lastDrawnUp(owner: string, asOf: number): number {
    return this.selectPosition.get(owner, asOf) ?? 0;
  }

  latest(owner: string, asOf: number): Statement {
    const position = this.lastDrawnUp(owner, asOf);
    const lines = this.selectLines.get(owner, position);
    return { position, sheet: lines ? lines.split('\n') : [] };
  }

  /** Works one out from an earlier one. */
  at(owner: string, position: number, earlier = this.latest(owner, position)): Statement {
    return { position, sheet: afterChanges(earlier.sheet, this.changes(owner, earlier.position, position)) };
  }

  changes(owner: string, after: number, last: number): Change[] {
    return changesIn(this.movements.runs(owner, { after, last }), { after, last });
  }

  /** Stores one, and with it the places that have moved since the last, by which their movements are found. */
  drawUp(owner: string, position: number): Sheet {
    const earlier = this.latest(owner, position);
    const changes = this.changes(owner, earlier.position, position);
    const sheet = afterChanges(earlier.sheet, changes);
    this.insert.run(owner, position, sheet.join('\n'));
    if (owner !== EVERYONE)
      this.movements.contents.add(
        owner,
        position,
        changes.map(({ place }) => place),
      );
    return sheet;
  }
}
