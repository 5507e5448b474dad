import {
  type Checkpoint,
  checkpointAt,
  type CommitHeader,
  EMPTY_JOURNAL,
  eventsOf,
  type Head,
  headAfter,
  type JournalStore,
  openNextCommit,
} from '@seisan/journal';
import { definitionOf, evolve, type Rulebook } from '@seisan/kernel';
import type { Snapshots } from './snapshots';
import type { WriterIndex } from './writer-index';

export interface Recovered<State> {
  readonly state: State;
  /** Absent for an empty journal. */
  readonly checkpoint: Checkpoint | undefined;
  readonly snapshotPosition: number;
  /** The last commit's header, if it left long work unfinished. */
  readonly interrupted: CommitHeader | undefined;
}

/** Brings the state, from its snapshot, and the index, from its own checkpoint, up to the journal's end. */
export async function recover<State>(
  rulebook: Rulebook<State>,
  journal: JournalStore,
  index: WriterIndex,
  snapshots: Snapshots<State>,
): Promise<Recovered<State>> {
  index.discard();
  const snapshot = await snapshots.load(journal);
  const state = snapshot?.state ?? rulebook.initialState();
  const stateHead: Head = snapshot?.checkpoint ?? EMPTY_JOURNAL;
  const indexHead: Head = index.checkpoint ?? EMPTY_JOURNAL;

  let head = stateHead.position < indexHead.position ? stateHead : indexHead;
  let checkpoint = snapshot?.checkpoint;
  let interrupted: CommitHeader | undefined;
  let day = rulebook.businessDate(state);
  for await (const page of journal.read(head.position)) {
    for (const stored of page) {
      const commit = openNextCommit(head, stored);
      const toEvolve = stored.first > stateHead.position;
      const toIndex = stored.first > indexHead.position;
      if (toIndex) index.fileCommit(commit.header);
      for (const event of eventsOf(commit)) {
        if (toEvolve) evolve(rulebook, state, event);
        if (toIndex) index.memos.file(definitionOf(rulebook, event).memos?.(event.data) ?? []);
      }
      head = headAfter(stored);
      checkpoint = checkpointAt(stored);
      interrupted = commit.header.unfinished ? commit.header : undefined;
      const today = rulebook.businessDate(state);
      if (today === day || today === undefined || interrupted) continue;
      if (day !== undefined) await snapshots.keepDay({ checkpoint, state }, today);
      day = today;
    }
    if (checkpoint && checkpoint.position > indexHead.position) index.commit(checkpoint);
  }
  return { state, checkpoint, snapshotPosition: stateHead.position, interrupted };
}
