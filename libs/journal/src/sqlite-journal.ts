import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { EMPTY_JOURNAL, type Head, type StoredCommit } from './commit';
import { JournalUnlinked, WriterFenced } from './journal-errors';
import type { Hazard, JournalStore } from './journal-store';

const PAGE_BYTES = 4 * 1024 * 1024;
const POLL_MS = 10;

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS commits (
    first INTEGER PRIMARY KEY,
    last  INTEGER NOT NULL,
    hash  TEXT NOT NULL,
    bytes BLOB NOT NULL
  ) STRICT`;

/** Runs synchronous work behind the store's asynchronous interface: a throw becomes a rejection. */
function promised<T>(work: () => T): Promise<T> {
  return new Promise((resolve) => resolve(work()));
}

/** Which file a name leads to, if any. No other can have its number while it is open. */
function inodeOf(file: string): bigint | undefined {
  return statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
}

/** The embedded journal: a row a commit, and a sync to disk before an append resolves. */
export class SqliteJournal implements JournalStore {
  private readonly db: Database.Database;
  private readonly inode: bigint | undefined;
  private readonly selectHead: Database.Statement<[], Head>;
  private readonly selectOne: Database.Statement<[number], StoredCommit>;
  private readonly selectAfter: Database.Statement<[number], StoredCommit>;
  private readonly insert: Database.Statement<[StoredCommit]>;

  constructor(file: string, { readonly = false } = {}) {
    this.db = new Database(file, { readonly });
    this.inode = inodeOf(file);
    if (!readonly) {
      this.db.pragma('page_size = 16384');
      this.db.pragma('journal_mode = WAL');
      this.db.pragma('synchronous = FULL');
      // macOS's plain fsync stops at the drive's cache.
      this.db.pragma('fullfsync = ON');
      this.db.exec(SCHEMA);
    }
    this.selectHead = this.db.prepare(
      'SELECT last AS position, hash FROM commits ORDER BY first DESC LIMIT 1',
    );
    this.selectOne = this.db.prepare('SELECT * FROM commits WHERE first = ?');
    this.selectAfter = this.db.prepare('SELECT * FROM commits WHERE first > ? ORDER BY first');
    this.insert = this.db.prepare('INSERT INTO commits VALUES (@first, @last, @hash, @bytes)');
  }

  head(): Promise<Head> {
    return promised(() => this.selectHead.get() ?? EMPTY_JOURNAL);
  }

  append(commits: readonly StoredCommit[]): Promise<void> {
    return promised(() => this.db.transaction(() => this.insertMissing(commits)).immediate());
  }

  holds({ position, hash }: Head): Promise<boolean> {
    const sql = 'SELECT hash FROM commits WHERE first <= ? ORDER BY first DESC LIMIT 1';
    return promised(() => {
      const { name } = this.db;
      if (inodeOf(name) !== this.inode) throw new JournalUnlinked(name, { position, hash });
      return this.db.prepare(sql).pluck().get(position) === hash;
    });
  }

  /** The file was opened for writing, and only an append can show that the disk has room. */
  probe(): Promise<void> {
    return Promise.resolve();
  }

  /** SQLite has no setting that drops rows. */
  hazards(): Promise<Hazard[]> {
    return Promise.resolve([]);
  }

  commitAt(first: number): Promise<StoredCommit | undefined> {
    return promised(() => this.selectOne.get(first));
  }

  async *read(after: number): AsyncIterable<readonly StoredCommit[]> {
    for (let position = after; ;) {
      const page = await promised(() => this.pageAfter(position));
      const last = page.at(-1);
      if (!last) return;
      position = last.first;
      yield page;
    }
  }

  async *follow(after: number, signal: AbortSignal): AsyncIterable<readonly StoredCommit[]> {
    let position = after;
    while (!signal.aborted) {
      const page = this.pageAfter(position);
      position = page.at(-1)?.first ?? position;
      if (page.length > 0) yield page;
      await sleep(page.length > 0 ? 0 : POLL_MS);
    }
  }

  close(): Promise<void> {
    return promised(() => void this.db.close());
  }

  private insertMissing(commits: readonly StoredCommit[]): void {
    let end = (this.selectHead.get() ?? EMPTY_JOURNAL).position;
    for (const commit of commits) {
      if (commit.first === end + 1) {
        this.insert.run(commit);
        end = commit.last;
      } else if (this.selectOne.get(commit.first)?.hash !== commit.hash) {
        throw new WriterFenced(commit.first - 1);
      }
    }
  }

  private pageAfter(position: number): StoredCommit[] {
    const page: StoredCommit[] = [];
    let bytes = 0;
    for (const commit of this.selectAfter.iterate(position)) {
      page.push(commit);
      bytes += commit.bytes.length;
      if (bytes >= PAGE_BYTES) break;
    }
    return page;
  }
}
