import { join } from 'node:path';
import {
  checkpointInFile,
  type JournalStore,
  openCommit,
  requireInJournal,
  sha256,
  type StoredCommit,
  withJournal,
} from '@seisan/journal';
import { type IsoDate, SYSTEM } from '@seisan/kernel';
import { type Page, Projector, Reader } from '@seisan/read-models';
import type { Commits } from './export-file';
import { inScratch } from './scratch';

/** Read models that start from nothing. They take their commits from the caller, so any journal will do. */
export function freshProjector(file: string): Promise<Projector> {
  return withJournal({ file: ':memory:' }, 'write', (empty) => Projector.open(file, 'replay', empty));
}

/** Whether the point lies before this commit. One that cannot be read is left for the projector to name. */
function isPast(commit: StoredCommit, to: number | IsoDate | undefined): boolean {
  if (typeof to !== 'string') return commit.first > (to ?? Infinity);
  return sha256(commit.bytes) === commit.hash && openCommit(commit).header.businessDate > to;
}

export interface Books {
  readonly position: number;
  readonly lists: Record<string, object[]>;
}

function booksIn(file: string, to: number | IsoDate | undefined, lists: readonly string[]): Books {
  const reader = new Reader(file);
  const read = (list: string, asOf: typeof to, cursor?: string): Page =>
    reader.list({ list, caller: SYSTEM, filters: {}, limit: Infinity, asOf, cursor });
  try {
    const { position } = read('ledger', to);
    const itemsOf = (list: string): object[] => {
      const pages = [read(list, position)];
      for (let next; (next = pages.at(-1)?.next);) pages.push(read(list, position, next));
      return pages.flatMap(({ items }) => items);
    };
    return { position, lists: Object.fromEntries(lists.map((list) => [list, itemsOf(list)])) };
  } finally {
    reader.close();
  }
}

/** What `asOf` would say, had the read models been thrown away: the lists at a position, or as a day ended. */
export function replay(
  commits: Commits,
  to: number | IsoDate | undefined,
  lists: readonly string[],
): Promise<Books> {
  return inScratch(async (directory) => {
    const file = join(directory, 'read-models.db');
    const projector = await freshProjector(file);
    try {
      // It stops at the point asked for, so the books can be read up to a later fault.
      for await (const page of commits) {
        const end = page.findIndex((commit) => isPast(commit, to));
        projector.project(end < 0 ? page : page.slice(0, end));
        if (end >= 0) break;
      }
      return booksIn(file, to, lists);
    } finally {
      projector.close();
    }
  });
}

/** The same books with no replay, from a node's read models, once these are seen to be of this journal and release. */
export async function lookUp(
  journal: JournalStore,
  { files, fingerprint }: { readonly files: readonly string[]; readonly fingerprint: string },
  to: number | IsoDate | undefined,
  lists: readonly string[],
): Promise<Books> {
  const [furthest] = files
    .flatMap((file) => {
      const checkpoint = checkpointInFile(file);
      return checkpoint?.fingerprint === fingerprint ? [{ file, checkpoint }] : [];
    })
    .sort((a, b) => b.checkpoint.position - a.checkpoint.position);
  if (!furthest)
    throw new Error('The directory has no read models of this release, so the journal must be replayed.');
  await requireInJournal(journal, furthest.checkpoint, furthest.file);
  return booksIn(furthest.file, to ?? (await journal.head()).position, lists);
}
