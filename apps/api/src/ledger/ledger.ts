import { type ClearingState, holderAt } from '@seisan/clearing';
import { type Announcement, Sequencer } from '@seisan/engine';
import { type JournalStore, openJournal, openJournalToServe, sha256 } from '@seisan/journal';
import { type Caller, Rejection, SYSTEM, unavailable } from '@seisan/kernel';
import { ReadModels } from '@seisan/read-models';
import { type Observable, Subject } from 'rxjs';
import { codeFingerprint, DataDirectory, journalOf, noLedgerAt } from './data-directory';
import { JournalWatch } from './journal-watch';
import { seedFromDirectory } from './seeding';
import { Standby, type StandbyOptions } from './standby';
import { sequencerOptions, type WriterOptions } from './writer-options';

export interface LedgerOptions extends Omit<WriterOptions, 'announce'> {
  /** A writer unless given. A query node follows the journal and answers lists. */
  readonly role?: 'writer' | 'query';
  /** Makes a writer wait, as a query node, until the present writer has gone. */
  readonly standby?: StandbyOptions;
}

/** What a node is doing now. */
export const DUTIES = ['writer', 'query', 'standby', 'fenced'] as const;
type Duty = (typeof DUTIES)[number];

/** The most events that the read models may be behind while the node still counts as ready. */
const MAX_READY_LAG = 100_000;

/** How long a request to a node that is not the writer waits to learn of the latest tokens. */
const TOKEN_WAIT_MS = 250;

type Closer = () => Promise<void> | void;

async function closeAll(closers: Closer[]): Promise<void> {
  for (const close of closers.splice(0).reverse()) await close();
}

/** One running node of a ledger: its journal, its read models and, if it is the one, the writer. */
export class Ledger {
  readonly watch: JournalWatch;

  private constructor(
    readonly journal: JournalStore,
    readonly readModels: ReadModels,
    /** Absent on a query node. */
    private readonly seat: { readonly sequencer: Sequencer<ClearingState> | undefined } | undefined,
    /** What this node writes, as it becomes durable. */
    readonly announcements: Observable<Announcement>,
    private readonly closers: Closer[],
    /** The host's, in milliseconds since 1970. */
    readonly clock: () => number,
  ) {
    this.watch = new JournalWatch(journal, readModels);
    closers.push(() => this.watch.stop());
  }

  static async open(options: LedgerOptions): Promise<Ledger> {
    const closers: Closer[] = [];
    try {
      return await Ledger.assemble(options, closers);
    } catch (error) {
      await closeAll(closers);
      throw error;
    }
  }

  private static async assemble(options: LedgerOptions, closers: Closer[]): Promise<Ledger> {
    const { role = 'writer', standby, eventstore, log } = options;
    if (standby && role === 'query') throw new Error('A standby is a writer: leave out --role query.');
    if (standby && eventstore !== undefined && standby.watch === undefined) {
      throw new Error("On EventStoreDB a standby needs the other writer's URL: --standby URL.");
    }
    const writesAtOnce = role === 'writer' && !standby;
    const location = journalOf(options);
    const journal = role === 'writer' ? openJournalToServe(location) : openJournal(location, 'read');
    closers.push(() => journal.close());
    if (role === 'writer') await seedFromDirectory(options, journal);
    if ((await journal.head()).position === 0) throw noLedgerAt(options);

    const directory = new DataDirectory(options.data).make();
    const { file, lock } = writesAtOnce
      ? { file: directory.readModels, lock: directory.lockForWriting() }
      : directory.claimReadModels();
    closers.push(() => lock.release());

    const announcements = new Subject<Announcement>();
    const writing: WriterOptions = { ...options, announce: (each) => announcements.next(each) };
    const sequencer = writesAtOnce ? await Sequencer.open(sequencerOptions(writing, journal)) : undefined;
    const readModels = new ReadModels({ journal: location, file, fingerprint: codeFingerprint() }, log);
    const waiting = standby && new Standby({ ...writing, ...standby }, journal);
    closers.push(
      () => readModels.close(),
      () => (sequencer ?? waiting)?.close(),
    );
    return new Ledger(
      journal,
      readModels,
      sequencer ? { sequencer } : waiting,
      announcements,
      closers,
      options.clock ?? Date.now,
    );
  }

  get duty(): Duty {
    if (!this.seat) return 'query';
    const { sequencer } = this.seat;
    return sequencer ? (sequencer.isFenced ? 'fenced' : 'writer') : 'standby';
  }

  /** Absent unless this node is the writer. */
  get writer(): Sequencer<ClearingState> | undefined {
    return this.duty === 'writer' ? this.seat?.sequencer : undefined;
  }

  /** For work that only the writer can do. On another node it throws the problem that says so. */
  get sequencer(): Sequencer<ClearingState> {
    if (this.seat?.sequencer) return this.seat.sequencer;
    if (this.seat) throw unavailable('standby', 'This node is standing by. Send the request to the writer.');
    const detail = 'This is a query node: it answers lists and calculators. Send the request to the writer.';
    throw new Rejection({ status: 421, code: 'query-node', detail });
  }

  /** The end of the journal, as far as this node knows. */
  get position(): number {
    return this.writer?.position ?? Math.max(this.watch.position, this.readModels.position);
  }

  /** Why the node should be sent no traffic, if it should not. */
  get hindrance(): string | undefined {
    if (this.duty === 'standby') return 'This node is standing by.';
    if (this.duty === 'fenced') return 'Another writer has taken over.';
    if (this.writer?.isReady === false) return 'The writer cannot append to the journal.';
    if (!this.watch.isReachable) return 'The journal does not answer.';
    const keepsUp = this.watch.isCurrent && this.position - this.readModels.position <= MAX_READY_LAG;
    return keepsUp ? undefined : 'The read models are catching up.';
  }

  async holderOf(token: string): Promise<Caller | undefined> {
    const hash = sha256(token);
    if (this.writer) return holderAt(this.writer.state.access.secrets.get(hash), this.clock());
    await this.requireCurrent();
    return holderAt(this.readModels.secretWith(hash), this.clock());
  }

  async hasParticipant(participant: string): Promise<boolean> {
    const membership = this.writer?.state.membership;
    if (membership)
      return membership.participants.has(participant) || membership.nonClearing.has(participant);
    await this.requireCurrent();
    const isIn = async (list: string, filters: Record<string, string>): Promise<boolean> =>
      (await this.readModels.list({ list, caller: SYSTEM, filters, limit: 1 })).items.length > 0;
    return (
      (await isIn('participants', { participant })) ||
      isIn('non-clearing-participants', { nonClearing: participant })
    );
  }

  close(): Promise<void> {
    return closeAll(this.closers);
  }

  /** A node that may have missed a revocation lets nobody in. */
  private async requireCurrent(): Promise<void> {
    await this.watch.catchUp(TOKEN_WAIT_MS);
    if (!this.watch.isCurrent) {
      throw unavailable(
        'projection-behind',
        'This node is too far behind the journal to know who has access.',
      );
    }
  }
}
