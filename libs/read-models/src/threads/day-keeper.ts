import { Thread } from '@seisan/threads';

export interface DaysWanted {
  /** The position of the last close. */
  readonly closedAt: number;
  /** How far the read models had got. */
  readonly position: number;
}

/**
 * A query node has no writer to keep the state of each day, so it replays each day once, after its close. The thread
 * lasts only as long as that takes, which gives its memory back.
 */
export class DayKeeper {
  private thread: Thread<DaysWanted, undefined> | undefined;
  private wanted: DaysWanted | undefined;
  private running: Promise<void> | undefined;
  private isStopped = false;

  constructor(
    private readonly file: string,
    private readonly failed: (error: unknown) => void,
  ) {}

  keep(wanted: DaysWanted): void {
    if (this.isStopped) return;
    this.wanted = wanted;
    this.running ??= this.run();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.wanted = undefined;
    await this.thread?.stop();
    await this.running;
  }

  private async run(): Promise<void> {
    for (let wanted; (wanted = this.wanted);) {
      this.wanted = undefined;
      this.thread = new Thread(require.resolve('./day-keeper.worker'), {
        data: this.file,
        refusalWhenStopped: () => new Error('The node is stopping.'),
      });
      await this.thread.call(wanted).catch(this.failed);
      await this.thread.stop();
    }
    this.running = undefined;
  }
}
