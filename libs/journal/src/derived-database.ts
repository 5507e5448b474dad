import { renameSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';
import { type Checkpoint, type JournalStore, requireInJournal } from './journal-store';

export interface DerivedDatabaseSpec {
  readonly file: string;
  readonly schema: string;
  /** Stands for the code that fills it. A file made under another fingerprint is thrown away. */
  readonly fingerprint: string;
  /** May bring a file of another fingerprint up to this one instead, and says whether it has. */
  upgrade?(db: Database.Database): boolean;
  /** Keeps every other connection out until this one closes or its process dies. */
  readonly exclusive?: boolean;
}

export function hasSqliteCode(error: unknown, ...prefixes: string[]): boolean {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' && prefixes.some((prefix) => code.startsWith(prefix));
}

export function readCheckpoint(db: Database.Database): Checkpoint | undefined {
  const sql = 'SELECT first, position, hash FROM checkpoint WHERE position > 0';
  return db.prepare<[], Checkpoint>(sql).get();
}

/** How far a file had got, whatever code made it. Nothing if it cannot be read, or another process holds it. */
export function checkpointInFile(file: string): (Checkpoint & { fingerprint: string }) | undefined {
  let db: Database.Database | undefined;
  try {
    db = new Database(file, { readonly: true, timeout: 0 });
    return db
      .prepare<[], Checkpoint & { fingerprint: string }>('SELECT * FROM checkpoint WHERE position > 0')
      .get();
  } catch (error) {
    if (hasSqliteCode(error, 'SQLITE_')) return undefined;
    throw error;
  } finally {
    db?.close();
  }
}

/** Puts one file that nobody has open in the place of another. A crash leaves the source whole until it has moved. */
export function moveDatabase(from: string, to: string): void {
  const db = new Database(from);
  try {
    db.pragma('wal_checkpoint(TRUNCATE)');
  } catch (error) {
    // A damaged file is rebuilt by whoever opens it.
    if (!hasSqliteCode(error, 'SQLITE_CORRUPT', 'SQLITE_NOTADB')) throw error;
  } finally {
    db.close();
  }
  for (const suffix of ['', '-wal', '-shm']) rmSync(to + suffix, { force: true });
  renameSync(from, to);
}

/** A disposable SQLite file that stores, with its rows, how much of the journal they reflect. */
export class DerivedDatabase {
  private readonly updateCheckpoint: Database.Statement<[Checkpoint]>;

  private constructor(readonly db: Database.Database) {
    this.updateCheckpoint = db.prepare(
      'UPDATE checkpoint SET first = @first, position = @position, hash = @hash',
    );
  }

  /** Starts afresh if the file is missing, unreadable or from other code. Throws if it has seen what the journal lacks. */
  static async open(spec: DerivedDatabaseSpec, journal: JournalStore): Promise<DerivedDatabase> {
    const existing = await reopen(spec, journal);
    if (existing) return new DerivedDatabase(existing);

    for (const suffix of ['', '-wal', '-shm']) rmSync(spec.file + suffix, { force: true });
    const db = connect(spec);
    db.transaction(() => {
      db.exec(spec.schema);
      db.exec('CREATE TABLE checkpoint (fingerprint TEXT, first INTEGER, position INTEGER, hash TEXT)');
      db.prepare("INSERT INTO checkpoint VALUES (?, 0, 0, '')").run(spec.fingerprint);
    })();
    return new DerivedDatabase(db);
  }

  get checkpoint(): Checkpoint | undefined {
    return readCheckpoint(this.db);
  }

  /** Call it in the transaction that wrote the rows. */
  saveCheckpoint(checkpoint: Checkpoint): void {
    this.updateCheckpoint.run(checkpoint);
  }
}

function connect({ file, exclusive }: DerivedDatabaseSpec): Database.Database {
  const db = new Database(file, exclusive ? { timeout: 0 } : {});
  try {
    if (exclusive) db.pragma('locking_mode = EXCLUSIVE');
    db.pragma('journal_mode = WAL');
    // A power cut may lose the last transactions but cannot tear one; the journal supplies them again.
    db.pragma('synchronous = NORMAL');
    db.pragma('wal_autocheckpoint = 10000');
    db.pragma('cache_size = -65536');
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

async function reopen(
  spec: DerivedDatabaseSpec,
  journal: JournalStore,
): Promise<Database.Database | undefined> {
  let db: Database.Database | undefined;
  try {
    db = connect(spec);
    const fingerprint = db.prepare('SELECT fingerprint FROM checkpoint').pluck().get();
    const checkpoint = readCheckpoint(db);
    if (checkpoint) await requireInJournal(journal, checkpoint, spec.file);
    if (fingerprint === spec.fingerprint || spec.upgrade?.(db)) return db;
  } catch (error) {
    if (!hasSqliteCode(error, 'SQLITE_ERROR', 'SQLITE_CORRUPT', 'SQLITE_NOTADB')) {
      db?.close();
      throw error;
    }
  }
  db?.close();
  return undefined;
}
