import type { Head, StoredCommit } from './commit';
import { JournalRewound } from './journal-errors';

/** Something about the store that loses events, or will. */
export interface Hazard {
  readonly kind: 'truncated' | 'max-age' | 'max-count' | 'unreadable-settings';
  readonly detail: string;
}

/** One ordered, append-only journal. */
export interface JournalStore {
  head(): Promise<Head>;

  /**
   * Resolves once the commits, which are consecutive, are durable. Each is stored whole or not at all.
   * Throws `WriterFenced` if the journal does not end where they begin. After any other error the outcome is
   * unknown, and appending the same commits again is safe.
   */
  append(commits: readonly StoredCommit[]): Promise<void>;

  /** Whether a commit ends at this position with this hash. A replica that lags is never the one to say no. */
  holds(head: Head): Promise<boolean>;

  /** Adds no event, and throws unless this user may append or, more than that, the store can commit just now. */
  probe(what: 'access' | 'commit'): Promise<void>;

  hazards(): Promise<Hazard[]>;

  /** The commit that starts at this position. */
  commitAt(first: number): Promise<StoredCommit | undefined>;

  /** Pages of commits, from the end of one at `after` to the present end. */
  read(after: number): AsyncIterable<readonly StoredCommit[]>;

  /** As `read`, and then each new commit until the signal aborts. A lost connection is reported and mended. */
  follow(
    after: number,
    signal: AbortSignal,
    interrupted?: (cause: string) => void,
  ): AsyncIterable<readonly StoredCommit[]>;

  close(): Promise<void>;
}

/** Marks the last commit that something derived from the journal has taken in. */
export interface Checkpoint extends Head {
  readonly first: number;
}

export function checkpointAt({ first, last, hash }: StoredCommit): Checkpoint {
  return { first, position: last, hash };
}

/** What was derived from events that the journal now lacks is evidence of a loss, so it is never just rebuilt. */
export async function requireInJournal(store: JournalStore, seen: Head, witness: string): Promise<void> {
  if (seen.position === 0 || (await store.holds(seen))) return;
  throw new JournalRewound({ position: seen.position, hash: seen.hash }, await store.head(), witness);
}
