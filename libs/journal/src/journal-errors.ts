import type { Head } from './commit';

/** Another writer has appended since this one last read the journal. */
export class WriterFenced extends Error {
  constructor(readonly expectedPosition: number) {
    super(`The journal no longer ends at position ${expectedPosition}: another writer has appended to it.`);
  }
}

/** The journal lacks events that a node has seen: it has been put back to an older copy, or replaced. */
export class JournalRewound extends Error {
  constructor(
    readonly seen: Head,
    readonly end: Head,
    /** What saw them: a file, or the running node. */
    readonly witness: string,
  ) {
    super(
      end.position < seen.position
        ? `The journal ends at position ${end.position}, but ${witness} has seen it reach ${seen.position}.`
        : `The journal ends at position ${end.position}, but it is not the history that ${witness} has seen up to ${seen.position}.`,
    );
  }
}

/** The embedded journal's name no longer leads to the file that is open, so what is appended to that would be lost. */
export class JournalUnlinked extends Error {
  constructor(
    file: string,
    readonly seen: Head,
  ) {
    super(
      `${file} has been deleted or replaced while this node, at position ${seen.position}, was using it.`,
    );
  }
}

/** What a running node cannot go on from. */
export type Loss = JournalRewound | JournalUnlinked;

export function isLoss(error: unknown): error is Loss {
  return error instanceof JournalRewound || error instanceof JournalUnlinked;
}

/** The store shows none of the journal, because of its own settings. That is not an empty journal, nor an older one. */
export class JournalHidden extends Error {}

/** The store does not know the user, or does not let it do this. */
export class AccessRefused extends Error {}

/** The store will never take this append, so there is no use in sending it again. */
export class AppendRefused extends Error {}
