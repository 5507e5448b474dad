import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Head, Loss } from '@seisan/journal';
import {
  type Caller,
  internalError,
  orThrow,
  type Rejection,
  type TokyoTime,
  unavailable,
} from '@seisan/kernel';
import { WriterLoaded } from './announcements';
import { Condition } from './condition';
import { Group, type Job } from './group';
import type { Answer, Request } from './request';
import { AppendFailed, endsTenure } from './tenure';
import { WorkFailed } from './work-failure';
import { Writer } from './writer';
import { openParts, type SequencerOptions, type WriterParts } from './writer-parts';

export const MAX_QUEUED_COMMANDS = 50_000;
const TICK_MS = 1000;
const SLOW_LOOK_MS = 100;

/**
 * The one queue in front of the writer. Requests are decided in order and share an append, and nobody gets
 * a reply, acceptance or refusal, until all that it rests on is durable.
 */
export class Sequencer<State> {
  private readonly queue: Job<State>[] = [];
  private queuedCommands = 0;
  private working: Promise<void> | undefined;
  /** The jobs that have been taken up, and whose append is under way. */
  private group: Group<State> | undefined;
  private readonly condition: Condition;
  private closing = false;
  private housekeptAtSecond = 0;
  private dueAfterMs = 0;
  private ticker: NodeJS.Timeout | undefined;

  private constructor(
    private readonly parts: WriterParts<State>,
    private writer: Writer<State>,
  ) {
    this.condition = new Condition(parts.log);
    parts.tenure.persists = (cause) => this.waitForJournal(cause);
    parts.tenure.resumed = () => (this.condition.trouble = undefined);
  }

  static async open<State>(options: SequencerOptions<State>): Promise<Sequencer<State>> {
    const parts = await openParts(options);
    try {
      const writer = await (options.resumesInBackground ? Writer.load(parts) : Writer.loadAndFinish(parts));
      const sequencer = new Sequencer(parts, writer);
      await sequencer.checkTenure();
      sequencer.ticker = setInterval(() => sequencer.wake(), TICK_MS).unref();
      if (options.resumesInBackground) sequencer.wake();
      return sequencer;
    } catch (error) {
      parts.index.close();
      throw error;
    }
  }

  /** To be read only. It may be ahead of the journal by the append under way. */
  get state(): State {
    return this.writer.state;
  }

  /** Of the last durable event. */
  get position(): number {
    return this.writer.durable.position;
  }

  get durable(): Head {
    return this.writer.durable;
  }

  get isReady(): boolean {
    return this.hindrance === undefined;
  }

  /** Why it cannot write, in words that anyone may read. */
  get hindrance(): string | undefined {
    return this.condition.hindrance ?? (this.closing ? 'The writer is shutting down.' : undefined);
  }

  /** Another writer has taken over. It is for good. */
  get isFenced(): boolean {
    return this.condition.isFenced;
  }

  /** Commands that have been taken in and not yet answered. */
  get waiting(): number {
    return this.queuedCommands;
  }

  /** Throws a `Rejection` for a refusal that was not journalled; a journalled one is in the outcomes. */
  submit(request: Request<State>): Promise<Answer> {
    return this.enqueue(request.instructions.length, (writer) => writer.handle(request), request.caller);
  }

  /** Reads the state between commands, and answers once all that it saw is durable. */
  inspect<T>(read: (state: State, now: TokyoTime) => T | Rejection): Promise<T> {
    return this.enqueue(1, (writer) => Promise.resolve(writer.inspect(read)));
  }

  /** Stops it for good, since somebody else has found that the journal has lost events. */
  halt(loss: Loss): void {
    this.condition.ending = loss;
  }

  /** Answers what is queued, then lets go of the index. The journal is its opener's to close. */
  async close(): Promise<void> {
    this.closing = true;
    clearInterval(this.ticker);
    await this.working;
    if (!this.condition.mustReload && !this.condition.ending) await this.writer.snapshot();
    await this.parts.snapshots.saved();
    this.parts.index.close();
  }

  private async enqueue<T>(
    commands: number,
    run: (writer: Writer<State>) => Promise<T | Rejection>,
    caller?: Caller,
  ): Promise<T> {
    if (this.closing) throw unavailable('shutting-down', 'The ledger is shutting down.');
    if (this.queuedCommands + commands > MAX_QUEUED_COMMANDS) {
      throw unavailable('queue-full', `${MAX_QUEUED_COMMANDS} commands are waiting already.`);
    }
    this.queuedCommands += commands;
    const reply = await new Promise((resolve) => {
      const fail = (error: unknown): void =>
        resolve(caller && error instanceof WorkFailed ? error.replyTo(caller) : internalError());
      this.queue.push({ run, reply: resolve, fail });
      this.wake();
    });
    this.queuedCommands -= commands;
    return orThrow(reply as T | Rejection);
  }

  private wake(): void {
    this.working ??= this.work();
  }

  private async work(): Promise<void> {
    do {
      // Requests that have already arrived get to join the group.
      await nextTurn();
      if (!this.condition.isSound && !this.condition.ending) await this.recover();
      if (this.condition.isSound) await this.runGroup();
      else this.refuse(this.queue.splice(0));
    } while (this.queue.length > 0);
    this.working = undefined;
  }

  private async runGroup(): Promise<void> {
    const group = (this.group = new Group(this.writer));
    try {
      await this.writer.finishInterruptedWork();
      await this.keepHouse();
      await group.run(this.queue);
    } catch (error) {
      this.dropMemory(error);
      if (!this.condition.ending && !(error instanceof AppendFailed)) group.undecided?.fail(error);
      this.refuse(group.jobs);
      return;
    }
    // An append proves that the state was current. Without one, as each idle second, the journal is asked.
    if (!group.hasAppended) await this.checkTenure();
    if (this.condition.isSound) group.answer();
    else this.refuse(group.jobs);
  }

  /** Those who wait are told to send again. The append is kept, and a repeat will be answered from it. */
  private waitForJournal(cause: unknown): boolean {
    this.condition.noteTrouble(cause);
    this.refuse([...(this.group?.jobs ?? []), ...this.queue.splice(0)]);
    return !this.closing && !this.condition.mustReload && !this.condition.ending;
  }

  private dropMemory(cause: unknown): void {
    if (endsTenure(cause)) {
      this.condition.end(cause, this.position);
      return;
    }
    this.condition.mustReload = true;
    this.parts.log.error({ err: cause }, 'The writer dropped its memory');
  }

  private async checkTenure(): Promise<void> {
    const { durable } = this.writer;
    try {
      const { position } = await this.parts.tenure.confirm(durable);
      if (position !== durable.position && !this.condition.mustReload) {
        this.parts.log.warn({ position }, "This writer's own earlier append has been committed late");
        this.condition.mustReload = true;
      }
      await this.parts.tenure.confirmAccess();
      this.condition.trouble = undefined;
    } catch (error) {
      if (endsTenure(error)) this.condition.end(error, this.position);
      else this.condition.noteTrouble(error);
    }
  }

  /** Times are kept to the second, so once a second is as good as before every command. */
  private async keepHouse(): Promise<void> {
    const second = this.parts.clock.second;
    if (second === this.housekeptAtSecond) return;
    this.housekeptAtSecond = second;
    if (this.writer.isSimulated) return;
    await this.writer.keepHouse();
    if (performance.now() < this.dueAfterMs) return;
    const [startedMs, { head }] = [performance.now(), this.writer];
    await this.writer.sendDueCommands();
    // Finding that a large day still cannot close takes time, which must stay a small part of the writer's.
    const tookMs = performance.now() - startedMs;
    if (this.writer.head === head && tookMs > SLOW_LOOK_MS) this.dueAfterMs = startedMs + tookMs * 10;
  }

  private async recover(): Promise<void> {
    await this.checkTenure();
    if (!this.condition.mustReload || this.condition.ending || this.condition.trouble !== undefined) return;
    try {
      this.writer = await Writer.loadAndFinish(this.parts);
      this.condition.mustReload = false;
      this.condition.trouble = undefined;
      this.parts.announce?.(new WriterLoaded());
    } catch (error) {
      if (endsTenure(error)) this.condition.end(error, this.position);
      else this.parts.log.error({ err: error }, 'The writer could not reload');
    }
  }

  /** A job that has been answered already keeps that answer. */
  private refuse(jobs: readonly Job<State>[]): void {
    for (const job of jobs) job.reply(this.condition.refusal);
  }
}
