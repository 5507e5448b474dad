import { setImmediate as nextTurn } from 'node:timers/promises';
import { WriterFenced } from '@seisan/journal';
import { internalError, orThrow, type Rejection, type TokyoTime, unavailable } from '@seisan/kernel';
import { WriterLoaded } from './announcements';
import { AppendFailed } from './outbox';
import type { Answer, Request } from './request';
import { Writer, type WriterParts } from './writer';
import { openParts, type SequencerOptions } from './writer-parts';

interface Job<State> {
  run(writer: Writer<State>): Promise<unknown>;
  reply(reply: unknown): void;
}

export const MAX_QUEUED_COMMANDS = 50_000;
const TICK_MS = 1000;
const SLOW_LOOK_MS = 100;

/**
 * The one queue in front of the writer. Requests are decided in order and share an append, and nobody gets
 * a reply, acceptance or refusal, until all that it rests on is durable.
 */
export class Sequencer<State> {
  private queue: Job<State>[] = [];
  private queuedCommands = 0;
  private working: Promise<void> | undefined;
  private condition: 'ready' | 'reloading' | 'fenced' = 'ready';
  private isInTouch = true;
  private closing = false;
  private housekeptAtSecond = 0;
  private dueAfterMs = 0;
  private readonly ticker = setInterval(() => this.wake(), TICK_MS).unref();

  private constructor(
    private readonly parts: WriterParts<State>,
    private writer: Writer<State>,
  ) {}

  static async open<State>(options: SequencerOptions<State>): Promise<Sequencer<State>> {
    const parts = await openParts(options);
    try {
      return new Sequencer(parts, await Writer.load(parts));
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
    return this.writer.position;
  }

  get isReady(): boolean {
    return this.condition === 'ready' && this.isInTouch && !this.closing;
  }

  /** Another writer has taken over. It is for good. */
  get isFenced(): boolean {
    return this.condition === 'fenced';
  }

  /** Commands that have been taken in and not yet answered. */
  get waiting(): number {
    return this.queuedCommands;
  }

  /** Throws a `Rejection` for a refusal that was not journalled; a journalled one is in the outcomes. */
  submit(request: Request<State>): Promise<Answer> {
    return this.enqueue(request.instructions.length, (writer) => writer.handle(request));
  }

  /** Reads the state between commands, and answers once all that it saw is durable. */
  inspect<T>(read: (state: State, now: TokyoTime) => T | Rejection): Promise<T> {
    return this.enqueue(1, (writer) => Promise.resolve(writer.inspect(read)));
  }

  /** Answers what is queued, then lets go of the index. The journal is its opener's to close. */
  async close(): Promise<void> {
    this.closing = true;
    clearInterval(this.ticker);
    await this.working;
    if (this.condition === 'ready') await this.writer.snapshot();
    await this.parts.snapshots.saved();
    this.parts.index.close();
  }

  private async enqueue<T>(
    commands: number,
    run: (writer: Writer<State>) => Promise<T | Rejection>,
  ): Promise<T> {
    if (this.closing) throw unavailable('shutting-down', 'The ledger is shutting down.');
    if (this.queuedCommands + commands > MAX_QUEUED_COMMANDS) {
      throw unavailable('queue-full', `${MAX_QUEUED_COMMANDS} commands are waiting already.`);
    }
    this.queuedCommands += commands;
    const reply = await new Promise((resolve) => {
      this.queue.push({ run, reply: resolve });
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
      if (this.condition === 'reloading') await this.reload();
      if (this.condition === 'ready') await this.runGroup();
      else for (const job of this.queue.splice(0)) job.reply(this.notWriting());
    } while (this.queue.length > 0);
    this.working = undefined;
  }

  private async runGroup(): Promise<void> {
    const decided: [Job<State>, unknown][] = [];
    let current: Job<State> | undefined;
    const { position } = this.writer;
    try {
      await this.keepHouse();
      while (!this.writer.hasFullAppend && (current = this.queue.shift())) {
        decided.push([current, await current.run(this.writer)]);
        current = undefined;
      }
      if (decided.length > 0 && this.writer.isSimulated) await this.writer.sendDueCommands();
      await this.writer.commit();
    } catch (error) {
      this.condition = 'reloading';
      this.parts.log.error({ err: error }, 'The writer dropped its memory');
      // The commit in the way may be a late one of our own.
      if (error instanceof WriterFenced) await this.checkTenure();
      const storeFailed = error instanceof WriterFenced || error instanceof AppendFailed;
      current?.reply(storeFailed ? this.notWriting() : internalError());
      for (const [job] of decided) job.reply(this.notWriting());
      return;
    }
    // An append proves that the state was current. Without one, as each idle second, the journal is asked.
    if (this.writer.position > position) this.isInTouch = true;
    else await this.checkTenure();
    const isSound = this.condition === 'ready' && this.isInTouch;
    for (const [job, reply] of decided) job.reply(isSound ? reply : this.notWriting());
  }

  private async checkTenure(): Promise<void> {
    const { position } = this.writer;
    try {
      if ((await this.parts.tenure.confirm(position)) !== position) this.condition = 'reloading';
      this.isInTouch = true;
    } catch (error) {
      if (error instanceof WriterFenced) {
        this.condition = 'fenced';
        this.parts.log.error({ position }, 'Another writer has taken over; this one is fenced off');
      } else {
        if (this.isInTouch) this.parts.log.error({ err: error }, 'The journal does not answer');
        this.isInTouch = false;
      }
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

  private async reload(): Promise<void> {
    await this.checkTenure();
    if (this.isFenced || !this.isInTouch) return;
    try {
      this.writer = await Writer.load(this.parts);
      this.condition = 'ready';
      this.parts.announce?.(new WriterLoaded());
    } catch (error) {
      this.parts.log.error({ err: error }, 'The writer could not reload');
    }
  }

  private notWriting(): Rejection {
    const advice = 'Send the request again with the same Idempotency-Key.';
    return this.condition === 'fenced'
      ? unavailable('writer-fenced', `Another writer has taken over. ${advice}`)
      : unavailable('journal-unavailable', `The journal did not confirm the write. ${advice}`);
  }
}
