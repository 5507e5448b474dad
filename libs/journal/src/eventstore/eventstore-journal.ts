import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@seisan/kernel';
import { EMPTY_JOURNAL, type Head, JournalDamaged, type StoredCommit } from '../commit';
import { AppendRefused, WriterFenced } from '../journal-errors';
import type { Hazard, JournalStore } from '../journal-store';
import { Connection } from './connection';
import { appendMessages, readFrom, subscribeAfter } from './messages';
import { CommitAssembler, type ProposedRecord, recordsOf, sealOn, type StreamRecord } from './records';
import { hazardsOf, lastRecordOf, restrict, type StreamAccess } from './stream-settings';
import { Subscription } from './subscription';

/** Servers up to 25.0 refuse an append of more than this. */
const MAX_APPEND_BYTES = 1024 * 1024;

/** More than an event's id, content type and protobuf framing come to. */
const RECORD_FRAMING_BYTES = 128;

/** No journal ends here, so an append after it is checked for access and then refused as a conflict. */
const NOWHERE = Number.MAX_SAFE_INTEGER;

const PAGE_RECORDS = 4096;

/** A subscription that is silent twice this long, while the stream has more, has stalled. */
const SILENCE_MS = 1000;
const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 2000;

/** The server counts a type's name at two bytes a character. */
function sizeOf(records: readonly ProposedRecord[]): number {
  return records.reduce(
    (bytes, { type, data, metadata }) =>
      bytes + RECORD_FRAMING_BYTES + 2 * type.length + data.length + metadata.length,
    0,
  );
}

/** As many of the leading commits as fit one append. A commit is never split, so each is atomic. */
function nextAppend(commits: readonly StoredCommit[]): { count: number; records: ProposedRecord[] } {
  const taken: ProposedRecord[][] = [];
  let bytes = 0;
  for (const commit of commits) {
    const records = recordsOf(commit);
    bytes += sizeOf(records);
    if (taken.length > 0 && bytes > MAX_APPEND_BYTES) break;
    taken.push(records);
  }
  return { count: taken.length, records: taken.flat() };
}

/** The production journal: one stream, in which each domain event is a typed JSON event of its own. */
export class EventStoreJournal implements JournalStore {
  private readonly connection: Connection;
  private leaderConnection: Connection | undefined;

  constructor(
    private readonly url: string,
    private readonly stream: string,
    private readonly access: 'read' | 'write',
  ) {
    // A writer must not decide on what a lagging follower tells it.
    this.connection = new Connection(url, access === 'write');
    if (access === 'write') this.leaderConnection = this.connection;
  }

  /** A reader goes to the leader only to confirm that something is missing. */
  private get leader(): Connection {
    return (this.leaderConnection ??= new Connection(this.url, true));
  }

  async head(): Promise<Head> {
    void this.connection.leaveIfCutOff();
    const record = await lastRecordOf(this.connection, this.stream);
    if (!record) return EMPTY_JOURNAL;
    const seal = sealOn(record);
    if (seal?.last !== record.position) {
      throw new JournalDamaged(record.position, "the stream's last event does not end a commit");
    }
    return { position: seal.last, hash: seal.hash };
  }

  async append(commits: readonly StoredCommit[]): Promise<void> {
    if (this.access === 'read') throw new Error('The journal was opened readonly.');
    for (let done = 0, next = commits[0]; next; next = commits[done]) {
      const { count, records } = nextAppend(commits.slice(done));
      const after = next.first - 1;
      const success = (
        await this.connection.append(appendMessages(this.stream, after, records))
      ).getSuccess();
      if (success) {
        if (Number(success.getCurrentRevision()) + 1 !== after + records.length) {
          throw new JournalDamaged(
            next.first,
            'the server filed the commit elsewhere, as in a deleted stream',
          );
        }
        done += count;
      } else if ((await this.commitAt(next.first))?.hash === next.hash) {
        // The server knows a retry only if all of it is there already; here its start is.
        done += 1;
      } else {
        throw new WriterFenced(after);
      }
    }
  }

  async holds(head: Head): Promise<boolean> {
    if (await this.isSeenThrough(this.connection, head)) return true;
    return this.access === 'read' && this.isSeenThrough(this.leader, head);
  }

  /** An append of no events passes through the same checks, and at the right revision needs the same quorum. */
  async probe(what: 'access' | 'commit'): Promise<void> {
    const after = what === 'access' ? NOWHERE : (await this.head()).position;
    await this.leader.append(appendMessages(this.stream, after, [])).catch((error: unknown) => {
      // A server that takes no empty append cannot be asked in this way.
      if (!(error instanceof AppendRefused)) throw error;
    });
  }

  hazards(): Promise<Hazard[]> {
    return hazardsOf(this.connection, this.stream);
  }

  restrict(access: StreamAccess): Promise<void> {
    return restrict(this.leader, this.stream, access);
  }

  async commitAt(first: number): Promise<StoredCommit | undefined> {
    const [record] = await this.connection.read(readFrom(this.stream, first, 1));
    const seal = record && sealOn(record);
    if (!record || seal?.first !== first) return undefined;
    const assembler = new CommitAssembler(first - 1);
    const alone = assembler.add(record);
    if (alone) return alone;
    for await (const [commit] of this.readTo(assembler, seal.last)) return commit;
    return undefined;
  }

  async *read(after: number): AsyncIterable<readonly StoredCommit[]> {
    const last = await lastRecordOf(this.connection, this.stream);
    yield* this.readTo(new CommitAssembler(after), last?.position ?? 0);
  }

  /** The client never resubscribes, so this does, from the last whole commit that it gave out. */
  async *follow(
    after: number,
    signal: AbortSignal,
    interrupted?: (cause: string) => void,
  ): AsyncIterable<readonly StoredCommit[]> {
    let position = after;
    let pauseMs = FIRST_PAUSE_MS;
    while (!signal.aborted) {
      try {
        for await (const page of this.subscribe(position, signal)) {
          position = page.at(-1)?.last ?? position;
          pauseMs = FIRST_PAUSE_MS;
          yield page;
        }
      } catch (error) {
        if (error instanceof JournalDamaged) throw error;
        interrupted?.(messageOf(error));
        await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
        pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
      }
    }
  }

  close(): Promise<void> {
    this.connection.close();
    this.leaderConnection?.close();
    return Promise.resolve();
  }

  private async isSeenThrough(connection: Connection, { position, hash }: Head): Promise<boolean> {
    const read = async (): Promise<StreamRecord | undefined> =>
      (await connection.read(readFrom(this.stream, position, 1)))[0];
    let record = await read();
    // An event that is only hidden is no sign that the journal has gone back. Asking for the last throws while it is
    // hidden, and if that is answered the event may have come back meanwhile.
    if (!record && (await lastRecordOf(connection, this.stream))) record = await read();
    if (record && record.position > position) {
      throw new JournalDamaged(position, `the stream has been truncated, and begins at ${record.position}`);
    }
    const seal = record && sealOn(record);
    return seal?.last === position && seal.hash === hash;
  }

  /** Goes by the position to reach, so that a read which ends early does not pass for the journal's end. */
  private async *readTo(assembler: CommitAssembler, end: number): AsyncIterable<StoredCommit[]> {
    while (assembler.position < end) {
      const count = Math.min(PAGE_RECORDS, end - assembler.position);
      const records = await this.connection.read(readFrom(this.stream, assembler.position + 1, count));
      if (records.length === 0)
        throw new JournalDamaged(assembler.position + 1, 'the event there is missing');
      yield* assembler.pagesOf(records);
    }
  }

  private async *subscribe(after: number, signal: AbortSignal): AsyncIterable<StoredCommit[]> {
    const assembler = new CommitAssembler(after);
    const subscription = new Subscription(
      await this.connection.subscribe(subscribeAfter(this.stream, after)),
      signal,
    );
    try {
      for (let isBehind = false; !signal.aborted;) {
        const records = await subscription.take(SILENCE_MS);
        yield* assembler.pagesOf(records);
        const isSilent = records.length === 0 && !(signal.aborted as boolean);
        if (isSilent && isBehind) throw new Error('The subscription has stalled.');
        isBehind = isSilent && (await this.head()).position > assembler.position;
      }
    } finally {
      subscription.cancel();
    }
  }
}
