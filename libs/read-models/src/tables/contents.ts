import { chunksOf } from '@seisan/kernel';
import type { Database, Statement } from 'better-sqlite3';

export function contentsSchema(table: string): string {
  return `
    CREATE TABLE ${table}_chapters (
      name TEXT, level INTEGER, last INTEGER, after INTEGER NOT NULL, size INTEGER NOT NULL,
      PRIMARY KEY (name, level, last)
    ) WITHOUT ROWID;
    CREATE TABLE ${table}_keys (
      name TEXT NOT NULL, level INTEGER NOT NULL, last INTEGER NOT NULL, greatest TEXT NOT NULL, keys TEXT NOT NULL
    );
    CREATE UNIQUE INDEX "${table}_keys:by-chapter" ON ${table}_keys (name, level, last, greatest);`;
}

/** The positions after one and up to another. */
export interface Stretch {
  readonly after: number;
  readonly last: number;
}

interface Chapter extends Stretch {
  readonly level: number;
  /** Of its keys, in characters. */
  readonly size: number;
}

const CHAPTERS_IN_A_PART = 8;
const KEYS_IN_A_ROW = 500;

/** Chapters that hold more than this together are never gathered, since that would hold up the projector. */
const MAX_GATHERED_SIZE = 4_000_000;

/**
 * For each log, which keys occur in which stretch of it. A chapter of level 0 lists the keys of one stretch, and eight
 * of a level are gathered into one of the next. So a key that seldom occurs is found by a few looks at each level.
 */
export class Contents {
  private readonly insertChapter: Statement<[string, number, number, number, number]>;
  private readonly insertKeys: Statement<[string, number, number, string, string]>;
  private readonly selectTop: Statement<[string], number | null>;
  private readonly selectLast: Statement<[string, number], number | null>;
  private readonly selectNext: Statement<[string, number, number], Chapter>;
  private readonly selectKeys: Statement<[string, number, number, string], string>;

  constructor(db: Database, table: string) {
    const [chapters, keys] = [`${table}_chapters`, `${table}_keys`];
    this.insertChapter = db.prepare(`INSERT INTO ${chapters} VALUES (?, ?, ?, ?, ?)`);
    this.insertKeys = db.prepare(`INSERT INTO ${keys} VALUES (?, ?, ?, ?, ?)`);
    this.selectTop = db.prepare(`SELECT max(level) FROM ${chapters} WHERE name = ?`);
    this.selectLast = db.prepare(`SELECT max(last) FROM ${chapters} WHERE name = ? AND level = ?`);
    this.selectNext = db.prepare(
      `SELECT level, last, after, size FROM ${chapters} WHERE name = ? AND level = ? AND last > ? ORDER BY last LIMIT 1`,
    );
    this.selectKeys = db.prepare(
      `SELECT keys FROM ${keys} WHERE name = ? AND level = ? AND last = ? AND greatest >= ? ORDER BY greatest LIMIT 1`,
    );
    for (const statement of [this.selectTop, this.selectLast, this.selectKeys]) statement.pluck();
  }

  /** The position up to which a log has chapters. */
  end(name: string, level = 0): number {
    return this.selectLast.get(name, level) ?? 0;
  }

  /** Ends a chapter at a position. The keys are those since the last chapter, each once and in order. */
  add(name: string, last: number, keys: readonly string[], level = 0): void {
    const size = keys.reduce((sum, key) => sum + key.length, 0);
    this.insertChapter.run(name, level, last, this.end(name, level), size);
    for (const row of chunksOf(keys, KEYS_IN_A_ROW)) {
      this.insertKeys.run(name, level, last, row.at(-1) ?? '', row.join('\n'));
    }
    const loose = this.chapters(name, level, { after: this.end(name, level + 1), last });
    const isDue = loose.length === CHAPTERS_IN_A_PART;
    if (!isDue || loose.reduce((sum, chapter) => sum + chapter.size, 0) > MAX_GATHERED_SIZE) return;
    // Sorting is quick here, since it finds the runs that are in order already.
    const all = loose.flatMap((chapter) => [...this.rowsOf(name, chapter, '')].flat()).sort();
    const distinct = all.filter((key, place) => key !== all[place - 1]);
    this.add(name, last, distinct, level + 1);
  }

  /** The parts of a stretch in which a key that starts with a prefix may occur. What has no chapter yet is one of them. */
  *stretches(
    name: string,
    prefix: string,
    within: Stretch,
    order: 'forwards' | 'backwards' = 'forwards',
    level = this.selectTop.get(name) ?? -1,
  ): Generator<Stretch> {
    if (within.after >= within.last) return;
    if (level < 0) {
      yield within;
      return;
    }
    const chapters = this.chapters(name, level, within);
    const rest = { after: chapters.at(-1)?.last ?? within.after, last: within.last };
    const parts: (Chapter | Stretch)[] = [...chapters, rest];
    for (const part of order === 'forwards' ? parts : parts.reverse()) {
      if ('level' in part && !this.holds(name, part, prefix)) continue;
      const overlap = { after: Math.max(part.after, within.after), last: Math.min(part.last, within.last) };
      yield* this.stretches(name, prefix, overlap, order, level - 1);
    }
  }

  /** The keys of the chapters that start before a position, and some others, each once and in order from one on. */
  *keys(name: string, from: string, upTo: number, others: readonly string[]): Generator<string> {
    const sources: Iterator<string, undefined>[] = [others.filter((key) => key >= from).values()];
    for (let level = this.selectTop.get(name) ?? -1, after = 0; level >= 0; level--) {
      for (const chapter of this.chapters(name, level, { after, last: upTo })) {
        sources.push(this.keysOf(name, chapter, from));
        after = chapter.last;
      }
    }
    const heads = sources.map((source) => source.next().value);
    for (let least: string | undefined; ; least = undefined) {
      for (const head of heads) if (head !== undefined && (least === undefined || head < least)) least = head;
      if (least === undefined) return;
      yield least;
      for (const [place, source] of sources.entries())
        if (heads[place] === least) heads[place] = source.next().value;
    }
  }

  /** Those of a level that overlap a stretch, in order. */
  private chapters(name: string, level: number, { after, last }: Stretch): Chapter[] {
    const chapters: Chapter[] = [];
    for (
      let reached = after, chapter;
      reached < last && (chapter = this.selectNext.get(name, level, reached));
    ) {
      chapters.push(chapter);
      reached = chapter.last;
    }
    return chapters;
  }

  private holds(name: string, { level, last }: Chapter, prefix: string): boolean {
    const keys = this.selectKeys.get(name, level, last, prefix) ?? '';
    return keys.startsWith(prefix) || keys.includes(`\n${prefix}`);
  }

  private *keysOf(name: string, chapter: Chapter, from: string): Generator<string, undefined> {
    for (const row of this.rowsOf(name, chapter, from)) yield* row.filter((key) => key >= from);
  }

  private *rowsOf(name: string, { level, last }: Chapter, from: string): Generator<string[]> {
    for (let least = from, keys; (keys = this.selectKeys.get(name, level, last, least));) {
      const row = keys.split('\n');
      yield row;
      least = `${row.at(-1) ?? ''}\u0001`;
    }
  }
}
