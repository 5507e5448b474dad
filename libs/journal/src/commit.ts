import { createHash, hash } from 'node:crypto';
import type { Caller, DomainEvent, IsoDate, TokyoTime } from '@seisan/kernel';
import { joinLines, splitLines } from './lines';

export const JOURNAL_FORMAT = 1;

/** Half of the 1 MiB at which EventStoreDB refuses an append, which leaves room for its framing. */
export const MAX_COMMIT_BYTES = 512 * 1024;

/** The end of a journal: the position of its last event and the hash of its last commit. */
export interface Head {
  readonly position: number;
  readonly hash: string;
}

export const EMPTY_JOURNAL: Head = { position: 0, hash: '0'.repeat(64) };

/** Where long work had got to when a commit was cut. */
export interface Progress {
  /** Whose work it is, if another command has taken it up. */
  readonly command?: string;
  readonly body: object;
  /** Absent until the first unit of a stage is done. */
  readonly after?: { readonly stage: string; readonly unit: string };
}

/** A commit holds consecutive commands of one request, all decided at one time on one business day. */
export interface CommitHeader {
  readonly format: number;
  /** The hash of the commit before. */
  readonly previous: string;
  /** The position of its first event. Positions count events, from 1. */
  readonly first: number;
  /** The host's clock, in UTC. */
  readonly recordedAt: string;
  /** The ledger's clock, which may be simulated. */
  readonly at: TokyoTime;
  readonly businessDate: IsoDate;
  readonly caller: Caller;
  readonly idempotency?: { readonly key: string; readonly requestHash: string };
  /** How many of the request's commands were finished in earlier commits. */
  readonly offset: number;
  /** Each command's name, and how many of the events here are its own. */
  readonly commands: readonly (readonly [name: string, events: number])[];
  /** Set when the last command goes on in the next commit. */
  readonly unfinished?: Progress;
}

export interface StoredCommit {
  readonly first: number;
  readonly last: number;
  /** SHA-256 of `bytes`, in hex. */
  readonly hash: string;
  /** UTF-8 JSON Lines: the header, then one line an event, with no newline at the end. */
  readonly bytes: Uint8Array;
}

export interface OpenedCommit {
  readonly header: CommitHeader;
  readonly lines: readonly string[];
}

/** An event with what its commit says of it. */
export interface RecordedEvent extends DomainEvent {
  readonly position: number;
  readonly command: string;
  readonly header: CommitHeader;
}

export class JournalDamaged extends Error {
  constructor(
    readonly position: number,
    problem: string,
  ) {
    super(`The journal is damaged at position ${position}: ${problem}.`);
  }
}

export function sha256(content: string | Uint8Array, ...more: string[]): string {
  if (more.length === 0) return hash('sha256', content);
  return more.reduce((sum, part) => sum.update(part), createHash('sha256').update(content)).digest('hex');
}

export function headAfter(commit: StoredCommit): Head {
  return { position: commit.last, hash: commit.hash };
}

export function sealCommit(header: CommitHeader, lines: readonly string[]): StoredCommit {
  const bytes = joinLines([JSON.stringify(header)].concat(lines));
  return { first: header.first, last: header.first + lines.length - 1, hash: sha256(bytes), bytes };
}

export function openCommit({ bytes }: Pick<StoredCommit, 'bytes'>): OpenedCommit {
  const lines = splitLines(bytes);
  const header = JSON.parse(lines.shift() ?? '') as CommitHeader;
  if (header.format !== JOURNAL_FORMAT) {
    throw new Error(`This release cannot read journal format ${header.format}; upgrade Seisan.`);
  }
  return { header, lines };
}

/** Opens the commit that follows `head`, having checked that it is whole and that it does follow. */
export function openNextCommit(head: Head, commit: StoredCommit): OpenedCommit {
  const damaged = (problem: string): JournalDamaged => new JournalDamaged(head.position + 1, problem);
  if (commit.first !== head.position + 1) throw damaged(`the next commit starts at ${commit.first}`);
  if (sha256(commit.bytes) !== commit.hash) throw damaged('the commit does not match its hash');
  const opened = openCommit(commit);
  if (opened.header.previous !== head.hash) throw damaged('the commit does not follow the one before');
  if (opened.header.first !== commit.first || opened.lines.length !== commit.last - commit.first + 1) {
    throw damaged('the commit is filed under the wrong positions');
  }
  return opened;
}

/** The commit's events in order, each parsed as it is reached; with `wanted`, only those. */
export function* eventsOf(
  { header, lines }: OpenedCommit,
  wanted?: (position: number) => boolean,
): Generator<RecordedEvent, undefined> {
  let position = header.first;
  for (const [command, count] of header.commands) {
    for (const end = position + count; position < end; position++) {
      if (wanted && !wanted(position)) continue;
      const { type, version, data, postings } = JSON.parse(
        lines[position - header.first] ?? '',
      ) as DomainEvent;
      yield { position, type, version, data, postings, command, header };
    }
  }
}
