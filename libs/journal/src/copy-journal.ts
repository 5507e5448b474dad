import {
  EMPTY_JOURNAL,
  type Head,
  headAfter,
  JournalDamaged,
  openNextCommit,
  type StoredCommit,
} from './commit';
import type { JournalStore } from './journal-store';

export class JournalsDiffer extends Error {
  constructor(position: number) {
    super(`The two journals differ at position ${position}: they are not the same ledger.`);
  }
}

export interface Copied {
  /** Where the source's sound commits end. The target holds all of it, and may go on beyond. */
  readonly head: Head;
  /** How many events the target lacked. */
  readonly events: number;
  /** Set if the source goes on after `head` with something that is not a sound commit. */
  readonly damage?: JournalDamaged;
}

/** As much of a store as a copy needs. */
export interface CommitSource extends Pick<JournalStore, 'holds'> {
  read(after: number): AsyncIterable<readonly StoredCommit[]> | Iterable<readonly StoredCommit[]>;
}

/** The commits after a head, each checked against the one before. Those before any damage are given out first. */
async function* soundPages(source: CommitSource, from: Head): AsyncIterable<StoredCommit[]> {
  let head = from;
  for await (const page of source.read(from.position)) {
    const sound: StoredCommit[] = [];
    try {
      for (const commit of page) {
        openNextCommit(head, commit);
        head = headAfter(commit);
        sound.push(commit);
      }
    } finally {
      yield sound;
    }
  }
}

/**
 * Gives the target what it lacks of the source, byte for byte, as far as the source's chain is sound. A copy that
 * was cut short goes on where it stopped. Nothing is written to a target that holds another history. With
 * `newOnly`, the part of the source that the target has already is not read again.
 */
export async function copySoundCommits(
  source: CommitSource,
  target: JournalStore,
  { newOnly = false } = {},
): Promise<Copied> {
  const held = await target.head();
  let head = newOnly && held.position > 0 && (await source.holds(held)) ? held : EMPTY_JOURNAL;
  let damage: JournalDamaged | undefined;
  const pages = soundPages(source, head)[Symbol.asyncIterator]();
  const nextPage = (): Promise<StoredCommit[] | undefined> =>
    pages.next().then(
      (result) => (result.done ? undefined : result.value),
      (error: unknown) => {
        if (!(error instanceof JournalDamaged)) throw error;
        damage = error;
        return undefined;
      },
    );
  for (let page; (page = await nextPage());) {
    for (const commit of page) {
      const holdsTargetsEnd = commit.first <= held.position && held.position <= commit.last;
      if (holdsTargetsEnd && commit.hash !== held.hash) throw new JournalsDiffer(held.position);
      head = headAfter(commit);
    }
    const lacking = page.filter(({ first }) => first > held.position);
    if (lacking.length > 0) await target.append(lacking);
  }
  if (head.position > 0 && !(await target.holds(head))) throw new JournalsDiffer(head.position);
  return { head, events: Math.max(0, head.position - held.position), ...(damage && { damage }) };
}

/** As `copySoundCommits`, but damage is an error. The sound commits before it have been copied even so. */
export async function copyJournal(source: JournalStore, target: JournalStore): Promise<Copied> {
  const copied = await copySoundCommits(source, target);
  if (copied.damage) throw copied.damage;
  return copied;
}
