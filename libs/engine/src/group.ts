import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Writer } from './writer';

export interface Job<State> {
  run(writer: Writer<State>): Promise<unknown>;
  /** Only its first reply counts. */
  reply(reply: unknown): void;
  /** It threw, and the writer has been dropped. */
  fail(error: unknown): void;
}

/** After so many a group ends, so that deadlines and snapshots get their turn. */
const MAX_APPENDS_AHEAD = 16;

/**
 * Jobs that are decided one after another, up to one `commit` of the writer. Small ones share that append. Large ones
 * are appended ahead of it, each while the next is decided, and are answered as soon as they are durable.
 */
export class Group<State> {
  readonly jobs: Job<State>[] = [];
  private readonly replies: unknown[] = [];
  private appendsAhead = 0;
  /** The append that is under way ahead. It never rejects: the writer's `commit` tells of a failure. */
  private ahead: Promise<void> | undefined;
  /** Where the journal ends, or will once all that went ahead is durable. */
  private reached: number;

  constructor(private readonly writer: Writer<State>) {
    this.reached = writer.durable.position;
  }

  /** The job that was being decided, if one was. */
  get undecided(): Job<State> | undefined {
    return this.jobs[this.replies.length];
  }

  /** Whether its last append came after every job was decided, which proves that they saw the current state. */
  get hasAppended(): boolean {
    return this.writer.durable.position > this.reached;
  }

  /** Takes jobs from the queue, and resolves once all that they did is durable. */
  async run(queue: Job<State>[]): Promise<void> {
    const { writer } = this;
    try {
      for (let job; !writer.hasFullAppend && !writer.hasOpenedDay && (job = queue.shift());) {
        this.jobs.push(job);
        this.replies.push(await job.run(writer));
        if (writer.hasLargeAppend && this.appendsAhead < MAX_APPENDS_AHEAD) await this.appendAhead(queue);
      }
      await this.sendDueCommands();
      await writer.commit();
    } finally {
      await this.ahead;
    }
  }

  answer(count = this.replies.length): void {
    for (const [place, job] of this.jobs.slice(0, count).entries()) job.reply(this.replies[place]);
  }

  /** Not while another is under way, nor if the group is about to end. */
  private async appendAhead(queue: readonly Job<State>[]): Promise<void> {
    await (this.writer.hasFullAppend ? this.ahead : nextTurn());
    if (this.ahead || queue.length === 0 || this.writer.hasOpenedDay) return;
    await this.sendDueCommands();
    const count = this.replies.length;
    this.appendsAhead++;
    this.reached = this.writer.head;
    this.ahead = this.writer.flush().then(
      () => {
        this.ahead = undefined;
        this.answer(count);
      },
      () => undefined,
    );
    // The append gets on its way before the next job takes the thread.
    await nextTurn();
  }

  /** A simulated clock moves only by a command, so what that makes due is done before the command is answered. */
  private async sendDueCommands(): Promise<void> {
    if (this.replies.length > 0 && this.writer.isSimulated) await this.writer.sendDueCommands();
  }
}
