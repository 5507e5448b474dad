import { statSync } from 'node:fs';
import {
  type CommitSource,
  type Copied,
  copySoundCommits,
  JournalDamaged,
  type JournalLocation,
  restrictJournal,
  type StreamAccess,
  withJournal,
} from '@seisan/journal';
import { SeenCommits } from '@seisan/read-models';
import { DataDirectory, journalOf, type LedgerPlace, noLedgerAt } from './data-directory';

async function withSource<T>(
  from: Partial<LedgerPlace>,
  work: (source: CommitSource) => Promise<T>,
): Promise<T> {
  const { data, eventstore } = from;
  if (eventstore === undefined && data !== undefined && statSync(data, { throwIfNoEntry: false })?.isFile()) {
    const seen = new SeenCommits(data);
    return work(seen).finally(() => seen.close());
  }
  return withJournal(journalOf(from), 'read', async (source) => {
    const end = await source.head().catch((error: unknown) => {
      if (!(error instanceof JournalDamaged)) throw error;
    });
    if (end?.position === 0) throw noLedgerAt(from);
    return work(source);
  });
}

/**
 * Copies a journal between stores with the same hashes, as far as it is sound. Each place is a directory or an
 * EventStoreDB, and the source may also be a file of read models. The caller must look for `damage` in the result.
 */
export async function copyLedger(
  from: Partial<LedgerPlace>,
  to: Partial<LedgerPlace>,
  { newOnly, access }: { newOnly?: boolean; access?: StreamAccess } = {},
): Promise<Copied> {
  if (access && to.eventstore === undefined)
    throw new Error('An ACL is for a copy in EventStoreDB: give its URL as --to.');
  return withSource(from, async (source) => {
    const copyTo = (location: JournalLocation): Promise<Copied> =>
      withJournal(location, 'write', async (target) => {
        // A new stream is never open to all, and one that holds another ledger keeps its own ACL.
        const isNew = access !== undefined && (await target.head()).position === 0;
        if (isNew) await restrictJournal(target, access);
        const copied = await copySoundCommits(source, target, { newOnly });
        if (access && !isNew) await restrictJournal(target, access);
        return copied;
      });
    if (to.data === undefined) return copyTo(journalOf(to));
    const directory = new DataDirectory(to.data);
    return directory.whileLocked(() => copyTo(directory.journal));
  });
}
