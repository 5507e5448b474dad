import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { warmUp } from '@seisan/engine';
import {
  checkpointInFile,
  type FileLock,
  type JournalStore,
  moveDatabase,
  readStateLabel,
  tryLock,
  withJournal,
} from '@seisan/journal';
import type { Log } from '@seisan/kernel';
import { prepareReadModels, staleViewsIn } from '@seisan/read-models';
import { DataDirectory, journalOf, type LedgerPlace, noLedgerAt } from './data-directory';
import { codeFingerprint, shapes } from './shapes';
import { sequencerOptions } from './writer-options';

const SNAPSHOT = 'snapshot.bin';
const INDEX = 'index.db';
const READ_MODELS = 'read-models.db';
const PREFIX = 'prepared-';
const DAY = /^day-.*\.bin$/;

/** Long enough for another node to take its own files, and far too short for a preparation to end. */
const LOCK_WAIT_MS = 2000;
const LOCK_POLL_MS = 50;

/** The folder is named after the release's shapes, so a release finds only what it made itself. */
export const preparedFolder = (): string => PREFIX + codeFingerprint().slice(0, 12);

export interface Prepared {
  /** How far the journal had got when the last round began. The prepared files reach at least this. */
  readonly position: number;
  /** What this release makes differently, and will now find ready. */
  readonly prepared: readonly ('state' | 'read-models')[];
}

/**
 * A release's own derived files, made in a folder beside those of the release that is still serving. A node takes them
 * as it starts. Each file says for itself what it is and how far it reaches, so a crash between two of them loses nothing.
 */
export class Preparation {
  private readonly folder: string;
  private readonly lockFile: string;

  constructor(
    private readonly data: string,
    private readonly log: Log,
  ) {
    this.folder = join(data, preparedFolder());
    this.lockFile = join(data, 'prepare.lock');
  }

  /** Writes nothing to the journal or to the files that are in use. Run again, it adds only what is new. */
  async bringUpToDate(journal: JournalStore): Promise<Prepared> {
    const lock = await this.lock();
    try {
      for (const name of readdirSync(this.data))
        if (name.startsWith(PREFIX) && name !== basename(this.folder))
          rmSync(join(this.data, name), { recursive: true });
      const files = readdirSync(this.data)
        .filter((name) => /^read-models(-\d+)?\.db$/.test(name))
        .map((name) => ({
          file: join(this.data, name),
          stale: staleViewsIn(join(this.data, name), shapes()),
        }));
      const source = files.filter(({ stale }) => stale < Infinity).sort((a, b) => a.stale - b.stale)[0]?.file;
      const prepared = [
        ...(this.hasOwnState ? [] : ['state' as const]),
        ...(files.length > 0 && files.every(({ stale }) => stale === 0) ? [] : ['read-models' as const]),
      ];
      await this.build(prepared, source, journal);
      // The first round may have taken hours, and a second leaves a starting node little to read.
      const { position } = await journal.head();
      await this.build(prepared, source, journal);
      return { position, prepared };
    } finally {
      lock.release();
    }
  }

  /** For the holder of the writer's lock. The snapshot goes last, since it is what shows that the state has been taken. */
  adoptState(): Promise<void> {
    return this.adopt(
      () => this.hasOwnState,
      () => {
        const [own, prepared] = [this.data, this.folder].map((each) => readStateLabel(join(each, SNAPSHOT)));
        const isNeeded =
          own?.fingerprint !== shapes().state ||
          own.checkpoint.position < (prepared?.checkpoint.position ?? 0);
        return [...this.take(DAY, true), ...this.take(INDEX, isNeeded), ...this.take(SNAPSHOT, isNeeded)];
      },
    );
  }

  /** For a query node, whose drills start from the days. In a writer's directory they are the writer's to take. */
  adoptDays(): Promise<void> {
    if (existsSync(join(this.data, INDEX))) return Promise.resolve();
    return this.adopt(
      () => this.hasOwnState,
      () => [...this.take(DAY, true), ...this.take(INDEX, false), ...this.take(SNAPSHOT, false)],
    );
  }

  /** For the holder of that file's lock. A node whose own are this release's leaves them for another. */
  adoptReadModels(file: string): Promise<void> {
    const hasOwn = (): boolean => checkpointInFile(file)?.fingerprint === codeFingerprint();
    return this.adopt(hasOwn, () => {
      const prepared = join(this.folder, READ_MODELS);
      if (!existsSync(prepared) || hasOwn()) return [];
      moveDatabase(prepared, file);
      return [READ_MODELS];
    });
  }

  /** A query node has days but no snapshot. */
  private get hasOwnState(): boolean {
    const names = readdirSync(this.data).sort();
    const name = names.includes(SNAPSHOT) ? SNAPSHOT : names.findLast((each) => DAY.test(each));
    return name !== undefined && readStateLabel(join(this.data, name))?.fingerprint === shapes().state;
  }

  private async build(
    parts: Prepared['prepared'],
    source: string | undefined,
    journal: JournalStore,
  ): Promise<void> {
    for (const part of parts) {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      this.log.info({ part, folder: this.folder }, 'Preparing');
      if (part === 'state') await warmUp(sequencerOptions({ data: this.folder, log: this.log }, journal));
      else await prepareReadModels(join(this.folder, READ_MODELS), source, shapes(), journal);
    }
  }

  /** A preparation that is still running holds up only a node that would otherwise have to do the same work. */
  private async adopt(canDoWithout: () => boolean, takeFiles: () => string[]): Promise<void> {
    if (!existsSync(this.folder)) return;
    const lock = canDoWithout() ? tryLock(this.lockFile) : await this.lock();
    if (!lock) return;
    try {
      if (!existsSync(this.folder)) return;
      const files = takeFiles().filter((name) => !DAY.test(name));
      if (files.length > 0) this.log.info({ files }, 'Took the files that were prepared for this release');
      if (readdirSync(this.folder).length === 0) rmSync(this.folder, { recursive: true });
    } finally {
      lock.release();
    }
  }

  /** Moves the prepared files of this name into the directory, or drops them if they are not needed. */
  private take(wanted: string | RegExp, isNeeded: boolean): string[] {
    const names = readdirSync(this.folder).filter((name) =>
      typeof wanted === 'string' ? name === wanted : wanted.test(name),
    );
    for (const name of names) {
      const [from, to] = [join(this.folder, name), join(this.data, name)];
      if (!isNeeded) for (const suffix of ['', '-wal', '-shm']) rmSync(from + suffix, { force: true });
      else if (name === INDEX) moveDatabase(from, to);
      else renameSync(from, to);
    }
    return isNeeded ? names : [];
  }

  private async lock(): Promise<FileLock> {
    for (const deadline = performance.now() + LOCK_WAIT_MS; performance.now() < deadline;) {
      const lock = tryLock(this.lockFile);
      if (lock) return lock;
      await sleep(LOCK_POLL_MS);
    }
    throw new Error(`seisan prepare is running in ${this.data}. Wait for it to end, or stop it.`);
  }
}

/** Builds what this release would otherwise have to rebuild as it starts, beside a node that goes on serving. */
export function prepareLedger(place: LedgerPlace, log: Log): Promise<Prepared> {
  return withJournal(journalOf(place), 'read', async (journal) => {
    if ((await journal.head()).position === 0) throw noLedgerAt(place);
    new DataDirectory(place.data).make();
    return new Preparation(place.data, log).bringUpToDate(journal);
  });
}
