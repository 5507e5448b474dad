import { chunksOf, invariant, type IsoDate, type Memo } from '@seisan/kernel';
import type { Database, Statement } from 'better-sqlite3';
import { BundleFinder, MAX_BUNDLES, stemHash } from './bundle-finder';

/** The hashes of an event's bundles are apart from their text, so that a finder is made without reading that. */
export const BUNDLES_SCHEMA = `
  CREATE TABLE bundles (day TEXT NOT NULL, number INTEGER NOT NULL, memos TEXT NOT NULL);
  CREATE UNIQUE INDEX "bundles:by-number" ON bundles (day, number);
  CREATE TABLE bundle_hashes (day TEXT NOT NULL, first INTEGER NOT NULL, hashes BLOB NOT NULL);
  CREATE UNIQUE INDEX "bundle_hashes:by-first" ON bundle_hashes (day, first);`;

/** Finding a memo parses its whole bundle, which at this size takes a twentieth of a millisecond. */
export const BUNDLE_SIZE = 40;

type Bundle = readonly (readonly [key: string, value: unknown])[];

interface Day {
  bundles: number;
  finder?: BundleFinder;
  /** Trades that are sent again come in their first order, so the next one wanted is likely to be here. */
  lastRead?: { readonly number: number; readonly bundle: Bundle };
}

/**
 * Final memos, stored many to a row and found by hash, so that filing one costs no search of a tree. A finder may go on
 * naming bundles that were rolled back, which does no harm: the key itself is always compared.
 */
export class MemoBundles {
  private readonly byDay = new Map<IsoDate, Day>();
  private readonly insert: Statement<[IsoDate, number, string]>;
  private readonly insertHashes: Statement<[IsoDate, number, Int32Array]>;
  private readonly select: Statement<[IsoDate, number], string>;

  constructor(private readonly db: Database) {
    this.insert = db.prepare('INSERT INTO bundles VALUES (?, ?, ?)');
    this.insertHashes = db.prepare('INSERT INTO bundle_hashes VALUES (?, ?, ?)');
    this.select = db
      .prepare<[IsoDate, number], string>('SELECT memos FROM bundles WHERE day = ? AND number = ?')
      .pluck();
    const selectNext = db.prepare<[IsoDate], { day: IsoDate; bundles: number }>(
      `SELECT day, number AS bundles FROM bundles WHERE day = (SELECT min(day) FROM bundles WHERE day > ?)
       ORDER BY number DESC LIMIT 1`,
    );
    for (let row = selectNext.get(''); row; row = selectNext.get(row.day)) {
      this.byDay.set(row.day, { bundles: row.bundles });
    }
  }

  days(): Iterable<IsoDate> {
    return this.byDay.keys();
  }

  get(date: IsoDate, key: string): unknown {
    const day = this.byDay.get(date);
    const candidates = day && this.finderOf(date, day).candidates(stemHash(key));
    if (!candidates) return undefined;
    return this.read(date, day, candidates).find(([each]) => each === key)?.[1];
  }

  startingWith(date: IsoDate, prefix: string): Bundle {
    const day = this.byDay.get(date);
    const candidates = day && this.finderOf(date, day).candidates(stemHash(prefix));
    return candidates ? this.read(date, day, candidates).filter(([key]) => key.startsWith(prefix)) : [];
  }

  file(date: IsoDate, memos: readonly Memo[]): void {
    const day = this.byDay.get(date) ?? { bundles: 0 };
    this.byDay.set(date, day);
    const first = day.bundles + 1;
    for (const chunk of chunksOf(memos, BUNDLE_SIZE)) {
      invariant(day.bundles < MAX_BUNDLES, 'a day has room for another bundle of memos');
      this.insert.run(date, ++day.bundles, JSON.stringify(chunk.map(({ key, value }) => [key, value])));
    }
    const hashes = new Int32Array(memos.map(({ key }) => stemHash(key)));
    this.insertHashes.run(date, first, hashes);
    if (day.finder && day.finder.room >= hashes.length) addAll(day.finder, first, hashes);
    else day.finder = undefined;
  }

  /** After a rollback. The numbers of the bundles that were lost are not given out again. */
  forgetLastRead(): void {
    for (const day of this.byDay.values()) day.lastRead = undefined;
  }

  forgetBefore(date: IsoDate): void {
    for (const table of ['bundles', 'bundle_hashes'])
      this.db.prepare(`DELETE FROM ${table} WHERE day < ?`).run(date);
    for (const each of this.byDay.keys()) if (each < date) this.byDay.delete(each);
  }

  private read(date: IsoDate, day: Day, numbers: Iterable<number>): Bundle {
    return [...numbers].flatMap((number) => {
      if (day.lastRead?.number !== number) {
        day.lastRead = { number, bundle: JSON.parse(this.select.get(date, number) ?? '[]') as Bundle };
      }
      return day.lastRead.bundle;
    });
  }

  /** Made when it is first needed, and again, twice the size, when it is full. */
  private finderOf(date: IsoDate, day: Day): BundleFinder {
    if (day.finder) return day.finder;
    const bytes = this.db
      .prepare('SELECT total(length(hashes)) FROM bundle_hashes WHERE day = ?')
      .pluck()
      .get(date);
    const finder = new BundleFinder(Number(bytes) / Int32Array.BYTES_PER_ELEMENT + 1);
    const select = this.db.prepare<[IsoDate], { first: number; hashes: Uint8Array }>(
      'SELECT first, hashes FROM bundle_hashes WHERE day = ?',
    );
    for (const { first, hashes } of select.iterate(date)) {
      addAll(finder, first, new Int32Array(new Uint8Array(hashes).buffer));
    }
    return (day.finder = finder);
  }
}

function addAll(finder: BundleFinder, firstBundle: number, hashes: Int32Array): void {
  hashes.forEach((hash, place) => finder.add(hash, firstBundle + Math.floor(place / BUNDLE_SIZE)));
}
