import {
  type Checkpoint,
  type CommitHeader,
  DerivedDatabase,
  hasSqliteCode,
  type JournalStore,
} from '@seisan/journal';
import type { Caller, IsoDate } from '@seisan/kernel';
import type { Statement } from 'better-sqlite3';
import { MemoFile, MEMOS_SCHEMA } from './memo-file';

const SCHEMA = `
  CREATE TABLE requests (
    party TEXT, key TEXT, first INTEGER, caller TEXT NOT NULL, user TEXT, hash TEXT NOT NULL, day TEXT NOT NULL,
    PRIMARY KEY (party, key, first)
  ) WITHOUT ROWID;
  ${MEMOS_SCHEMA}`;

/** The index can be read again from the journal, so it is committed only this often. */
const EVENTS_BETWEEN_COMMITS = 20_000;

/** One commit made under an idempotency key. */
export interface KeyedCommit {
  readonly first: number;
  readonly callerId: string;
  readonly requestHash: string;
}

/** Keys are filed by whom a token acts for, so that they outlive the token. */
function partyOf({ role, participant }: Caller): string {
  return participant === undefined ? role : `${role} ${participant}`;
}

/** The header's standard writes a key as a quoted string, and many clients send it bare. */
function unquoted(key: string): string {
  return /^"((?:[^"\\]|\\["\\])+)"$/.exec(key)?.[1]?.replace(/\\(.)/g, '$1') ?? key;
}

export class WriterAlreadyRunning extends Error {
  constructor(file: string) {
    super(`Another Seisan process is writing to this ledger (it holds ${file}).`);
  }
}

/**
 * Idempotency keys and memos, on disk so that memory follows open business and not the day's volume.
 * Writes sit in an open transaction, seen by the writer alone, until the journal has made them true.
 */
export class WriterIndex {
  readonly memos: MemoFile;
  private readonly insertRequest: Statement<[string, string, number, string, string | null, string, IsoDate]>;
  private readonly selectRequest: Statement<[string, string, string | null], KeyedCommit>;
  private committedAt = 0;

  private constructor(private readonly derived: DerivedDatabase) {
    const { db } = derived;
    this.insertRequest = db.prepare('INSERT INTO requests VALUES (?, ?, ?, ?, ?, ?, ?)');
    this.selectRequest = db.prepare(
      `SELECT first, caller AS callerId, hash AS requestHash FROM requests
       WHERE party = ? AND key = ? AND coalesce(user = ?, TRUE) ORDER BY first`,
    );
    this.memos = new MemoFile(db);
    db.exec('BEGIN IMMEDIATE');
  }

  /** Its lock also keeps a second writer out of the same directory. */
  static async open(file: string, fingerprint: string, journal: JournalStore): Promise<WriterIndex> {
    const spec = { file, schema: SCHEMA, fingerprint: fingerprint + SCHEMA, exclusive: true };
    try {
      return new WriterIndex(await DerivedDatabase.open(spec, journal));
    } catch (error) {
      throw hasSqliteCode(error, 'SQLITE_BUSY') ? new WriterAlreadyRunning(file) : error;
    }
  }

  get checkpoint(): Checkpoint | undefined {
    return this.derived.checkpoint;
  }

  /** With any token of the same role and participant, unless the two were issued to different names. */
  commitsUnder(caller: Caller, key: string): KeyedCommit[] {
    return this.selectRequest.all(partyOf(caller), unquoted(key), caller.user ?? null);
  }

  fileCommit({ caller, idempotency, first, businessDate }: CommitHeader): void {
    if (!idempotency) return;
    const { key, requestHash } = idempotency;
    const user = caller.user ?? null;
    this.insertRequest.run(partyOf(caller), unquoted(key), first, caller.id, user, requestHash, businessDate);
  }

  /** A request goes whole or not at all: half of one would pass for a batch still to be finished. */
  forgetBefore(day: IsoDate): void {
    this.memos.forgetBefore(day);
    this.derived.db
      .prepare(
        `DELETE FROM requests WHERE (party, key, hash) IN
         (SELECT party, key, hash FROM requests GROUP BY party, key, hash HAVING max(day) < ?)`,
      )
      .run(day);
  }

  /** Runs work and undoes whatever it filed. */
  async provisionally<T>(work: () => Promise<T>): Promise<T> {
    this.memos.write();
    this.derived.db.exec('SAVEPOINT provisional');
    try {
      return await work();
    } finally {
      this.memos.dropUnwritten();
      this.derived.db.exec('ROLLBACK TO provisional; RELEASE provisional');
    }
  }

  /** All that has been filed is durable in the journal, which ends at the checkpoint and weighs so many events. */
  keep(checkpoint: Checkpoint, weight: number): void {
    this.memos.write();
    if (Math.abs(weight - this.committedAt) < EVENTS_BETWEEN_COMMITS) return;
    this.commit(checkpoint);
    this.committedAt = weight;
  }

  /** As `keep`, and on disk at once. */
  commit(checkpoint: Checkpoint): void {
    this.memos.write();
    this.derived.saveCheckpoint(checkpoint);
    this.derived.db.exec('COMMIT; BEGIN IMMEDIATE');
  }

  /** Undoes all that was filed since the last `commit`. */
  discard(): void {
    const { db } = this.derived;
    this.memos.dropUnwritten();
    if (db.inTransaction) db.exec('ROLLBACK');
    db.exec('BEGIN IMMEDIATE');
  }

  close(): void {
    this.derived.db.close();
  }
}
