import { entryOf, type IsoDate, type Memo, type Memos } from '@seisan/kernel';
import type { Database, Statement } from 'better-sqlite3';
import { KeyFilter } from './key-filter';

export const MEMOS_SCHEMA = `
  CREATE TABLE memos (day TEXT, key TEXT, value TEXT NOT NULL, PRIMARY KEY (day, key)) WITHOUT ROWID;`;

/** The memos of the last few days, in the writer's index. */
export class MemoFile implements Memos {
  /** By day and key: memos not yet handed to SQLite, which takes a thousand at once in far less time. */
  private readonly unwritten = new Map<IsoDate, Map<string, unknown>>();
  /**
   * For each day that has memos. Nearly every key asked for is that of a new trade, and a filter spares the look
   * on disk. A day that had memos when the file was opened goes without one.
   */
  private readonly filters = new Map<IsoDate, KeyFilter | undefined>();
  private newestFirst: readonly IsoDate[] = [];
  private readonly insert: Statement<[IsoDate, string]>;
  private readonly selectOne: Statement<[IsoDate, string], string>;
  private readonly selectRange: Statement<[IsoDate, string, string], string>;

  constructor(private readonly db: Database) {
    this.insert = db.prepare(
      'INSERT OR REPLACE INTO memos SELECT ?, value ->> 0, value -> 1 FROM jsonb_each(?)',
    );
    this.selectOne = db.prepare('SELECT value FROM memos WHERE day = ? AND key = ?');
    this.selectRange = db.prepare('SELECT value FROM memos WHERE day = ? AND key >= ? AND key < ?');
    this.selectOne.pluck();
    this.selectRange.pluck();
    const selectDayAfter = db
      .prepare<[IsoDate], IsoDate | null>('SELECT min(day) FROM memos WHERE day > ?')
      .pluck();
    for (let day = selectDayAfter.get(''); day; day = selectDayAfter.get(day)) this.addDay(day, undefined);
  }

  days(): readonly IsoDate[] {
    return this.newestFirst;
  }

  get(day: IsoDate, key: string): unknown {
    if (this.filters.get(day)?.mayHold(key) === false) return undefined;
    const recent = this.unwritten.get(day)?.get(key);
    if (recent !== undefined) return recent;
    const value = this.selectOne.get(day, key);
    return value === undefined ? undefined : JSON.parse(value);
  }

  startingWith(day: IsoDate, prefix: string): unknown[] {
    this.write();
    return this.selectRange
      .all(day, prefix, `${prefix}\u{10FFFF}`)
      .map((value): unknown => JSON.parse(value));
  }

  file(memos: readonly Memo[]): void {
    for (const { day, key, value } of memos) {
      if (!this.filters.has(day)) this.addDay(day, new KeyFilter());
      this.filters.get(day)?.add(key);
      entryOf(this.unwritten, day, () => new Map<string, unknown>()).set(key, value);
    }
  }

  write(): void {
    for (const [day, memos] of this.unwritten) this.insert.run(day, JSON.stringify([...memos]));
    this.dropUnwritten();
  }

  dropUnwritten(): void {
    this.unwritten.clear();
  }

  forgetBefore(day: IsoDate): void {
    this.write();
    this.db.prepare('DELETE FROM memos WHERE day < ?').run(day);
    for (const each of this.newestFirst) if (each < day) this.filters.delete(each);
    this.newestFirst = this.newestFirst.filter((each) => each >= day);
  }

  private addDay(day: IsoDate, filter: KeyFilter | undefined): void {
    this.filters.set(day, filter);
    this.newestFirst = [...this.filters.keys()].sort().reverse();
  }
}
