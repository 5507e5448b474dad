import { entryOf } from '@seisan/kernel';
import type { Database, Statement } from 'better-sqlite3';
import { Contents, contentsSchema, type Stretch } from './contents';
import { LineBuffer } from './line-buffer';

/** The text is in a table that only grows at its end, so a write scatters no more than the small index. */
export function runsSchema(table: string): string {
  return `
    CREATE TABLE ${table} (name TEXT NOT NULL, last INTEGER NOT NULL, lines TEXT NOT NULL);
    CREATE UNIQUE INDEX "${table}:by-name" ON ${table} (name, last);
    ${contentsSchema(table)}`;
}

export type Entry = readonly [position: number, text: string];

/** What one transaction added to a log: lines of `position text`, the last of them at `last`. */
export interface Run {
  last: number;
  lines: string;
}

/** Every line, even a damaged one, which `verify` must see. */
export function entriesIn(lines: string): Entry[] {
  return lines
    .slice(0, -1)
    .split('\n')
    .map((line) => {
      const space = line.indexOf(' ');
      return [Number(line.slice(0, space)), line.slice(space + 1)];
    });
}

/** Those whose text starts with a prefix, found without taking the other lines apart. */
function entriesStartingWith(lines: string, prefix: string): Entry[] {
  const entries: Entry[] = [];
  const sought = ` ${prefix}`;
  for (let space = lines.indexOf(sought); space >= 0;) {
    const [start, end] = [lines.lastIndexOf('\n', space) + 1, lines.indexOf('\n', space)];
    if (end < 0) break;
    if (lines.indexOf(' ', start) === space) {
      entries.push([Number(lines.slice(start, space)), lines.slice(space + 1, end)]);
    }
    space = lines.indexOf(sought, end);
  }
  return entries;
}

/** What has been added to a log and not yet written. */
export class LogEnd {
  last = 0;
  readonly lines = new LineBuffer();

  constructor(readonly name: string) {}

  /** Starts an entry. The caller adds at least one word, and ends the line. */
  begin(position: number): LineBuffer {
    this.last = position;
    this.lines.addWord(String(position));
    return this.lines;
  }

  add(position: number, text: string): void {
    this.begin(position).addWord(text);
    this.lines.endLine();
  }
}

/** Named logs of entries in position order. A log gets one row from a transaction, however many entries. */
export class Runs {
  /** Kept by whoever writes a log that is searched by prefix. A log without chapters is searched whole. */
  readonly contents: Contents;
  private readonly ends = new Map<string, LogEnd>();
  private readonly insert: Statement<[string, number, Buffer]>;
  private readonly selectNext: Statement<[{ name: string; prefix: string } & Stretch], Run>;
  private readonly selectName: Statement<[string], string>;

  constructor(db: Database, table: string) {
    this.contents = new Contents(db, table);
    this.insert = db.prepare(`INSERT INTO ${table} VALUES (?, ?, CAST(? AS TEXT))`);
    this.selectNext = db.prepare(
      `SELECT last, lines FROM ${table} WHERE name = @name AND last > @after
       AND (last >= @last OR instr(CAST(lines AS BLOB), CAST(' ' || @prefix AS BLOB))) ORDER BY last LIMIT 1`,
    );
    this.selectName = db.prepare(`SELECT name FROM ${table} WHERE name > ? ORDER BY name LIMIT 1`);
    this.selectName.pluck();
  }

  endOf(name: string): LogEnd {
    return entryOf(this.ends, name, () => new LogEnd(name));
  }

  /** Writes some logs' new entries, or all the logs'. */
  flush(ends: Iterable<LogEnd> = this.ends.values()): void {
    for (const { name, last, lines } of ends) if (!lines.isEmpty) this.insert.run(name, last, lines.take());
  }

  /** The names of the logs, in order, after one. */
  *names(after: string): Generator<string> {
    for (let name = this.selectName.get(after); name !== undefined; name = this.selectName.get(name)) {
      yield name;
    }
  }

  /** A log's written entries after one position and up to another, whose text starts with a prefix. */
  *entries(name: string, after: number, upTo: number, prefix = ''): Generator<Entry, undefined> {
    const whole = { after, last: upTo };
    for (const stretch of prefix ? this.contents.stretches(name, prefix, whole) : [whole]) {
      for (const { lines } of this.runs(name, stretch, prefix)) {
        for (const entry of entriesStartingWith(lines, prefix)) {
          if (entry[0] > stretch.after && entry[0] <= stretch.last) yield entry;
        }
      }
    }
  }

  /** Those that overlap a stretch. With a prefix, the ones that cannot have it may be passed over. */
  *runs(name: string, { after, last }: Stretch, prefix = ''): Generator<Run> {
    for (let reached = after, run; reached < last; reached = run.last) {
      run = this.selectNext.get({ name, prefix, after: reached, last });
      if (!run) return;
      yield run;
    }
  }
}
