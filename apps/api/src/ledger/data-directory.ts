import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { WriterAlreadyRunning } from '@seisan/engine';
import { describeJournal, type FileLock, type JournalLocation, tryLock } from '@seisan/journal';

/** A ledger's files. Only the journal matters: the rest can be deleted while it is stopped, and is rebuilt. */
export class DataDirectory {
  constructor(readonly path: string) {}

  get journal(): { readonly file: string } {
    return { file: join(this.path, 'journal.db') };
  }

  /** What the embedded journal is renamed to once EventStoreDB holds the ledger. */
  get retiredJournal(): string {
    return join(this.path, 'journal.db.seeded');
  }

  get readModels(): string {
    return join(this.path, 'read-models.db');
  }

  get hasJournal(): boolean {
    return existsSync(this.journal.file);
  }

  make(): this {
    mkdirSync(this.path, { recursive: true, mode: 0o700 });
    return this;
  }

  tryLockForWriting(): FileLock | undefined {
    return tryLock(this.writerLock);
  }

  lockForWriting(): FileLock {
    const lock = this.tryLockForWriting();
    if (!lock) throw new WriterAlreadyRunning(this.writerLock);
    return lock;
  }

  async whileLocked<T>(work: () => Promise<T>): Promise<T> {
    const lock = this.make().lockForWriting();
    try {
      return await work();
    } finally {
      lock.release();
    }
  }

  /** Whether a query node or a standby is running here. */
  get hasFollowers(): boolean {
    return readdirSync(this.path)
      .filter((name) => /^read-models-\d+\.lock$/.test(name))
      .some((name) => {
        const lock = tryLock(join(this.path, name));
        lock?.release();
        return !lock;
      });
  }

  /** Read models for a node that may share the directory: the first numbered file that no other is using. */
  claimReadModels(): { file: string; lock: FileLock } {
    for (let number = 1; ; number++) {
      const name = join(this.path, `read-models-${number}`);
      const lock = tryLock(`${name}.lock`);
      if (lock) return { file: `${name}.db`, lock };
    }
  }

  private get writerLock(): string {
    return join(this.path, 'writer.lock');
  }
}

/** Where a ledger is kept: in its directory, unless an EventStoreDB is named. */
export interface LedgerPlace {
  /** The data directory. */
  readonly data: string;
  readonly eventstore?: string;
  readonly stream?: string;
}

export function noLedgerAt({ data = 'DIR', eventstore, stream }: Partial<LedgerPlace>): Error {
  if (eventstore !== undefined) {
    const where = describeJournal({ eventstore, stream });
    return new Error(`There is no ledger in ${where}. Make one with seisan init, or seisan journal copy.`);
  }
  return new Error(
    existsSync(new DataDirectory(data).retiredJournal)
      ? `The ledger in ${data} has moved to EventStoreDB. Name it with --eventstore.`
      : `There is no ledger in ${data}. Make one with: seisan init --data ${data}`,
  );
}

/** Throws if an embedded journal is meant and there is none. */
export function journalOf({ data, eventstore, stream }: Partial<LedgerPlace>): JournalLocation {
  if (eventstore !== undefined) return { eventstore, stream };
  if (data === undefined) throw new Error('Name a ledger with --data or --eventstore.');
  const directory = new DataDirectory(data);
  if (!directory.hasJournal) throw noLedgerAt({ data });
  return directory.journal;
}
