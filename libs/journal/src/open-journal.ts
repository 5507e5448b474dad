import { invariant } from '@seisan/kernel';
import { parseAddress } from './eventstore/address';
import type * as EventStore from './eventstore/eventstore-journal';
import type { StreamAccess } from './eventstore/stream-settings';
import type { JournalStore } from './journal-store';
import { SqliteJournal } from './sqlite-journal';
import { ThreadedJournal } from './threaded-journal';

export const DEFAULT_STREAM = 'seisan-journal';

/** Plain data, so that a worker thread can be told where the journal is and open it for itself. */
export type JournalLocation =
  | { readonly file: string }
  | {
      /** A connection string. It may hold a password: show it only through `describeJournal`. */
      readonly eventstore: string;
      readonly stream?: string;
    };

export function openJournal(location: JournalLocation, access: 'read' | 'write'): JournalStore {
  if ('file' in location) return new SqliteJournal(location.file, { readonly: access === 'read' });
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- gRPC is slow to load, in every thread.
  const { EventStoreJournal } = require('./eventstore/eventstore-journal') as typeof EventStore;
  return new EventStoreJournal(location.eventstore, location.stream ?? DEFAULT_STREAM, access);
}

/** Gives a journal in EventStoreDB an ACL. The embedded store has its directory's permissions instead. */
export async function restrictJournal(journal: JournalStore, access: StreamAccess): Promise<void> {
  invariant('restrict' in journal, 'only a journal in EventStoreDB has an ACL');
  await (journal as EventStore.EventStoreJournal).restrict(access);
}

/** To write, for a process that has requests to take while it waits for an append. */
export function openJournalToServe(location: JournalLocation): JournalStore {
  return 'file' in location ? new ThreadedJournal(location.file) : openJournal(location, 'write');
}

/** Opens the journal for the length of one piece of work. */
export async function withJournal<T>(
  location: JournalLocation,
  access: 'read' | 'write',
  work: (journal: JournalStore) => Promise<T>,
): Promise<T> {
  const journal = openJournal(location, access);
  try {
    return await work(journal);
  } finally {
    await journal.close();
  }
}

/** For logs and messages: it leaves out the credentials. */
export function describeJournal(location: JournalLocation): string {
  return 'file' in location
    ? location.file
    : `the stream ${location.stream ?? DEFAULT_STREAM} at ${parseAddress(location.eventstore).url}`;
}
