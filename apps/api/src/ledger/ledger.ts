import { type ClearingState, holderAt } from '@seisan/clearing';
import { type Announcement, Sequencer } from '@seisan/engine';
import {
  type Head,
  type JournalStore,
  type Loss,
  openJournal,
  openJournalToServe,
  sha256,
} from '@seisan/journal';
import { type Caller, type Log, Rejection, SYSTEM, tokyoTime, unavailable } from '@seisan/kernel';
import { ReadModels } from '@seisan/read-models';
import { type Observable, Subject } from 'rxjs';
import { DataDirectory, journalOf, noLedgerAt } from './data-directory';
import { JournalSentry } from './journal-sentry';
import { JournalWatch } from './journal-watch';
import { Preparation } from './preparation';
import { seedFromDirectory } from './seeding';
import { shapes } from './shapes';
import { Standby, type StandbyOptions } from './standby';
import { Witnesses } from './witnesses';
import { sequencerOptions, type WriterOptions } from './writer-options';

export interface LedgerOptions extends Omit<WriterOptions, 'announce'> {
  /** A writer unless given. A query node follows the journal and answers lists. */
  readonly role?: 'writer' | 'query';
  /** Makes a writer wait, as a query node, until the present writer has gone. */
  readonly standby?: StandbyOptions;
  /** Goes on although the journal lacks what this directory has seen, which was up to this position. */
  readonly acceptLoss?: number;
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

interface Parts {
  readonly journal: JournalStore;
  readonly readModels: ReadModels;
  readonly sentry: JournalSentry;
  readonly witnesses: Witnesses;
  /** Absent on a query node. */
  readonly seat: Pick<Standby, 'sequencer' | 'close'> | undefined;
  readonly announcements: Observable<Announcement>;
  readonly log: Log;
}

/** One running node of a ledger: its journal, its read models and, if it is the one, the writer. */
export class Ledger {
  readonly journal: JournalStore;
  readonly readModels: ReadModels;
  readonly sentry: JournalSentry;
  readonly witnesses: Witnesses;
  readonly watch: JournalWatch;
  /** What this node writes, as it becomes durable. */
  readonly announcements: Observable<Announcement>;
  /** Resolves, with the reason, if the node stops serving because the journal has lost events. */
  readonly halted: Promise<Error>;
  private readonly seat: Parts['seat'];
  private loss: Loss | undefined;

  private constructor(
    parts: Parts,
    private readonly closers: Closer[],
    /** The host's, in milliseconds since 1970. */
    readonly clock: () => number,
  ) {
    this.journal = parts.journal;
    this.readModels = parts.readModels;
    this.sentry = parts.sentry;
    this.witnesses = parts.witnesses;
    this.announcements = parts.announcements;
    this.seat = parts.seat;
    this.watch = new JournalWatch(this.journal, this.readModels);
    this.halted = new Promise((resolve) => {
      this.sentry.start({
        seen: () => this.seen,
        found: () => (this.seat instanceof Standby ? this.seat.loss : undefined),
        lost: (loss) => resolve(this.halt(loss, parts.log)),
      });
    });
    closers.push(
      async () => {
        // A node that is halting may still be copying from the journal.
        if (this.loss) await this.halted;
      },
      () => this.watch.stop(),
      () => this.sentry.stop(),
    );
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
    const sentry = new JournalSentry(journal, log);
    await sentry.lookForHazards();

    const directory = new DataDirectory(options.data).make();
    const { file, lock } = writesAtOnce
      ? { file: directory.readModels, lock: directory.lockForWriting() }
      : directory.claimReadModels();
    closers.push(() => lock.release());
    const witnesses = new Witnesses(options.data);
    const borrowed = standby && directory.tryLockForWriting();
    const holdsLock = writesAtOnce || borrowed !== undefined;
    await witnesses.check(journal, { ...options, holdsLock }).finally(() => borrowed?.release());
    if ((await journal.head()).position === 0) throw noLedgerAt(options);
    const preparation = new Preparation(options.data, log);
    await preparation.adoptReadModels(file);
    if (writesAtOnce) await preparation.adoptState();
    if (role === 'query') await preparation.adoptDays();

    const announcements = new Subject<Announcement>();
    const writing: WriterOptions = { ...options, announce: (each) => announcements.next(each) };
    const sequencer = writesAtOnce ? await Sequencer.open(sequencerOptions(writing, journal)) : undefined;
    const readModels = new ReadModels(
      { journal: location, file, shapes: shapes(), keepsDays: role === 'query' },
      log,
    );
    const waiting = standby && new Standby({ ...writing, ...standby }, journal);
    const seat = sequencer ? { sequencer, close: () => sequencer.close() } : waiting;
    closers.push(
      () => readModels.close(),
      () => seat?.close(),
    );
    const parts = { journal, readModels, sentry, witnesses, seat, announcements, log };
    return new Ledger(parts, closers, options.clock ?? Date.now);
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
    if (this.loss) return this.loss.message;
    if (this.duty === 'standby') return 'This node is standing by.';
    if (this.duty === 'fenced') return 'Another writer has taken over.';
    if (this.sentry.isLosingEvents && (this.writer || !this.watch.isReachable))
      return 'The database is dropping events from the journal.';
    if (this.writer?.isReady === false) return this.writer.hindrance;
    if (this.watch.trouble !== undefined) return this.watch.trouble;
    // A writer goes on taking commands, but lists are all that a query node is for.
    if (!this.writer && this.readModels.rebuilding.length > 0)
      return 'Some lists are being rebuilt after an upgrade.';
    const keepsUp = this.watch.isCurrent && this.position - this.readModels.position <= MAX_READY_LAG;
    return keepsUp ? undefined : 'The read models are catching up.';
  }

  async holderOf(token: string): Promise<Caller | undefined> {
    const hash = sha256(token);
    if (this.writer) return holderAt(this.writer.state.access.secrets.get(hash), tokyoTime(this.clock()));
    await this.requireCurrent();
    return holderAt(this.readModels.secretWith(hash), tokyoTime(this.clock()));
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

  private get seen(): Head {
    const [written, read] = [this.seat?.sequencer?.durable, this.readModels.seen];
    return written && written.position > read.position ? written : read;
  }

  /** Nothing more is written, to the journal or to the files that show what it has lost. */
  private async halt(loss: Loss, log: Log): Promise<Error> {
    this.loss = loss;
    this.sentry.stop();
    const reason = this.witnesses.explain(loss);
    log.error({ seen: loss.seen, ...('end' in loss && { end: loss.end }) }, reason.message);
    this.seat?.sequencer?.halt(loss);
    try {
      await Promise.all([this.readModels.close(), this.seat instanceof Standby && this.seat.close()]);
      await this.witnesses.keep(loss, this.journal);
    } catch (error) {
      log.error({ err: error }, 'The node could not keep what it had seen');
    }
    return reason;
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
