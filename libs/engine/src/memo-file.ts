import { compareText, entryOf, type IsoDate, type Memo, type Memos } from '@seisan/kernel';
import type { Database, Statement } from 'better-sqlite3';
import { KeyFilter } from './key-filter';
import { BUNDLE_SIZE, BUNDLES_SCHEMA, MemoBundles } from './memo-bundles';

export const MEMOS_SCHEMA = `
  CREATE TABLE memos (day TEXT, key TEXT, value TEXT NOT NULL, PRIMARY KEY (day, key)) WITHOUT ROWID;
  ${BUNDLES_SCHEMA}`;

/** The memos of the last few days, in the writer's index. */
export class MemoFile implements Memos {
  /** By day and key: memos not yet handed to SQLite, which takes a thousand at once in far less time. */
  private readonly unwritten = new Map<IsoDate, Map<string, unknown>>();
  /**
   * For each day that has memos. Nearly every key asked for is that of a new trade, and a filter spares the look
   * on disk. A day that had memos when the file was opened goes without one.
   */
  private readonly filters = new Map<IsoDate, KeyFilter | undefined>();
  private readonly bundles: MemoBundles;
  private newestFirst: readonly IsoDate[] = [];
  private readonly insert: Statement<[IsoDate, string]>;
  private readonly selectOne: Statement<[IsoDate, string], string>;
  private readonly selectRange: Statement<[IsoDate, string, string], { key: string; value: string }>;

  constructor(private readonly db: Database) {
    this.insert = db.prepare(
      'INSERT OR REPLACE INTO memos SELECT ?, value ->> 0, value -> 1 FROM jsonb_each(?)',
    );
    this.selectOne = db.prepare('SELECT value FROM memos WHERE day = ? AND key = ?');
    this.selectRange = db.prepare('SELECT key, value FROM memos WHERE day = ? AND key >= ? AND key < ?');
    this.selectOne.pluck();
    this.bundles = new MemoBundles(db);
    const selectDayAfter = db
      .prepare<[IsoDate], IsoDate | null>('SELECT min(day) FROM memos WHERE day > ?')
      .pluck();
    for (let day = selectDayAfter.get(''); day; day = selectDayAfter.get(day)) this.addDay(day, undefined);
    for (const day of this.bundles.days()) if (!this.filters.has(day)) this.addDay(day, new KeyFilter());
  }

  days(): readonly IsoDate[] {
    return this.newestFirst;
  }

  get(day: IsoDate, key: string): unknown {
    return this.bundles.get(day, key) ?? this.getSingle(day, key);
  }

  startingWith(day: IsoDate, prefix: string): unknown[] {
    this.write();
    const singles = this.selectRange
      .all(day, prefix, `${prefix}\u{10FFFF}`)
      .map(({ key, value }): [string, unknown] => [key, JSON.parse(value)]);
    const bundled = this.bundles.startingWith(day, prefix);
    const found =
      bundled.length === 0 ? singles : [...singles, ...bundled].sort(([a], [b]) => compareText(a, b));
    return found.map(([, value]) => value);
  }

  /** Those of one event. */
  file(memos: readonly Memo[]): void {
    const finals = memos.length < BUNDLE_SIZE ? undefined : new Map<IsoDate, Memo[]>();
    for (const memo of memos) {
      const { day, key, value } = memo;
      if (!this.filters.has(day)) this.addDay(day, new KeyFilter());
      if (finals && memo.isFinal) {
        entryOf(finals, day, () => []).push(memo);
        continue;
      }
      this.filters.get(day)?.add(key);
      entryOf(this.unwritten, day, () => new Map<string, unknown>()).set(key, value);
    }
    for (const [day, own] of finals ?? []) this.bundles.file(day, own);
  }

  write(): void {
    for (const [day, memos] of this.unwritten) this.insert.run(day, JSON.stringify([...memos]));
    this.unwritten.clear();
  }

  /** Call it when what was filed is rolled back. */
  dropUnwritten(): void {
    this.unwritten.clear();
    this.bundles.forgetLastRead();
  }

  forgetBefore(day: IsoDate): void {
    this.write();
    this.db.prepare('DELETE FROM memos WHERE day < ?').run(day);
    this.bundles.forgetBefore(day);
    for (const each of this.newestFirst) if (each < day) this.filters.delete(each);
    this.newestFirst = this.newestFirst.filter((each) => each >= day);
  }

  private getSingle(day: IsoDate, key: string): unknown {
    if (this.filters.get(day)?.mayHold(key) === false) return undefined;
    const recent = this.unwritten.get(day)?.get(key);
    if (recent !== undefined) return recent;
    const value = this.selectOne.get(day, key);
    return value === undefined ? undefined : JSON.parse(value);
  }

  private addDay(day: IsoDate, filter: KeyFilter | undefined): void {
    this.filters.set(day, filter);
    this.newestFirst = [...this.filters.keys()].sort().reverse();
  }
}
