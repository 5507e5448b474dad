import { join } from 'node:path';
import { DayStates, type JournalStore, MAX_COMMIT_BYTES } from '@seisan/journal';
import type { Log, Rulebook } from '@seisan/kernel';
import type { Announce } from './announcements';
import { recover } from './recovery';
import { LedgerClock } from './ledger-clock';
import { Snapshots } from './snapshots';
import { Tenure } from './tenure';
import { Failures } from './work-failure';
import { WriterIndex } from './writer-index';

export interface WriterParts<State> {
  readonly rulebook: Rulebook<State>;
  readonly journal: JournalStore;
  readonly tenure: Tenure;
  readonly index: WriterIndex;
  readonly snapshots: Snapshots<State>;
  readonly log: Log;
  readonly failures: Failures;
  readonly announce?: Announce;
  readonly clock: LedgerClock;
  /** The size at which commits are cut, and at which a group or long work appends what it has. */
  readonly commitBytes: number;
  /** The fewest events between snapshots, besides the one taken as each business day opens. */
  readonly snapshotEvery: number;
}

/** As long as an election takes in EventStoreDB, so that callers need not notice one. */
const PATIENCE_MS = 5000;

export interface SequencerOptions<State> extends Partial<
  Pick<WriterParts<State>, 'announce' | 'commitBytes' | 'snapshotEvery'>
> {
  readonly rulebook: Rulebook<State>;
  readonly journal: JournalStore;
  /** Where the index and the snapshot, both disposable, are kept. */
  readonly directory: string;
  /** Stands for the running code: an index or a snapshot made by other code is rebuilt. */
  readonly fingerprint: string;
  /** How long callers are kept waiting while an append fails, before they are told to send again. */
  readonly patienceMs?: number;
  /** Opens without waiting for interrupted work to be finished. Requests then queue behind it, as behind any close. */
  readonly resumesInBackground?: boolean;
  /** Keeps the state as each business day opened, besides the latest. */
  readonly keepsDays?: boolean;
  readonly log: Log;
  /** The host's clock, in milliseconds since 1970. */
  readonly clock?: () => number;
  /** Milliseconds that only real time moves. With a `clock` and without this, that clock is taken to keep real time. */
  readonly monotonic?: () => number;
}

export async function openParts<State>(options: SequencerOptions<State>): Promise<WriterParts<State>> {
  const { rulebook, journal, directory, fingerprint, log } = options;
  return {
    rulebook,
    journal,
    log,
    failures: new Failures(),
    announce: options.announce,
    tenure: new Tenure(journal, options.patienceMs ?? PATIENCE_MS, log),
    index: await WriterIndex.open(join(directory, 'index.db'), fingerprint, journal),
    snapshots: new Snapshots(
      join(directory, 'snapshot.bin'),
      fingerprint,
      log,
      options.keepsDays ? new DayStates(directory, fingerprint) : undefined,
    ),
    clock: new LedgerClock(
      options.clock ?? Date.now,
      options.monotonic ?? options.clock ?? (() => performance.now()),
    ),
    commitBytes: options.commitBytes ?? MAX_COMMIT_BYTES,
    snapshotEvery: options.snapshotEvery ?? 500_000,
  };
}

/** Brings the index and the snapshot up to date without appending, so that a standby has little left to read. */
export async function warmUp<State>(options: SequencerOptions<State>): Promise<void> {
  const { rulebook, journal, index, snapshots } = await openParts(options);
  try {
    const { state, checkpoint, snapshotPosition, interrupted } = await recover(
      rulebook,
      journal,
      index,
      snapshots,
    );
    if (!checkpoint || checkpoint.position === snapshotPosition) return;
    const oldest = rulebook.oldestDayKept(state);
    if (oldest !== undefined) index.forgetBefore(oldest);
    index.commit(checkpoint);
    // Recovery learns of unfinished work from the last commit that it reads, which a snapshot would skip.
    if (!interrupted) await snapshots.save({ checkpoint, state });
    await snapshots.saved();
  } finally {
    index.close();
  }
}
