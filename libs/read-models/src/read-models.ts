import { EventEmitter } from 'node:events';
import type { Secret } from '@seisan/clearing';
import { EMPTY_JOURNAL, type Head } from '@seisan/journal';
import { type Log, unavailable } from '@seisan/kernel';
import type { ListQuery, Page } from './reader';
import { DayKeeper } from './threads/day-keeper';
import type { ThreadData } from './threads/messages';
import { Threads } from './threads/threads';
import type { Holders } from './threads/token-holders';

const RESTART_DELAY_MS = 1000;

/** The read models as the main thread sees them: kept up, and restarted from their checkpoint if they fail. */
export class ReadModels {
  /** How often the threads have failed, and how often the projector has had to subscribe again. */
  readonly mishaps = { failures: 0, resubscriptions: 0 };
  /** The furthest that they have got since the node started. */
  seen: Head = EMPTY_JOURNAL;
  /** The views that are not whole yet, after an upgrade. */
  rebuilding: readonly string[] = [];
  private readonly days: DayKeeper;
  private threads: Threads | undefined;
  /** Absent until the projector has opened. */
  private projected: number | undefined;
  private holders: Holders | undefined;
  private restart: NodeJS.Timeout | undefined;
  private stopping = Promise.resolve();
  private readonly progress = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly data: ThreadData,
    private readonly log: Log,
  ) {
    this.days = new DayKeeper(data.file, (err) => log.warn({ err }, "Could not keep the day's state"));
    this.start();
  }

  get position(): number {
    return this.projected ?? 0;
  }

  /** For a thread that opens a `Reader` of its own. */
  get file(): string {
    return this.data.file;
  }

  get isRunning(): boolean {
    return this.projected !== undefined;
  }

  /** The secret with this hash, as of `position`. */
  secretWith(tokenHash: string): Secret | undefined {
    return this.holders?.get(tokenHash);
  }

  /** Whether the projection got to the position in time. */
  reaches(position: number, timeoutMs: number): Promise<boolean> {
    const reached = (): boolean => this.projected !== undefined && this.projected >= position;
    if (reached()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.progress.off('progress', check);
        resolve(reached());
      };
      const check = (): void => {
        if (reached()) finish();
      };
      const timer = setTimeout(finish, timeoutMs);
      this.progress.on('progress', check);
    });
  }

  async list(query: ListQuery): Promise<Page> {
    if (!this.threads || !this.isRunning) {
      throw unavailable('read-models-unavailable', 'The read models are starting.');
    }
    return this.threads.ask(query);
  }

  async close(): Promise<void> {
    clearTimeout(this.restart);
    this.restart = undefined;
    this.stopThreads();
    await Promise.all([this.stopping, this.days.stop()]);
  }

  private start(): void {
    const threads = new Threads(this.data, {
      progressed: ({ position, hash, holders, rebuilding, closedAt }) => {
        if (this.threads !== threads) return;
        this.holders = holders ?? this.holders;
        this.projected = position;
        if (rebuilding.length !== this.rebuilding.length) {
          this.log.info({ views: rebuilding }, 'Views left to rebuild after an upgrade');
        }
        this.rebuilding = rebuilding;
        if (position > this.seen.position) this.seen = { position, hash };
        if (closedAt !== undefined) this.days.keep({ closedAt, position });
        this.progress.emit('progress');
      },
      interrupted: (cause) => {
        this.mishaps.resubscriptions++;
        this.log.warn({ cause, position: this.projected }, 'The subscription was lost, and will resume');
      },
      failed: (error) => {
        if (this.threads !== threads) return;
        this.mishaps.failures++;
        this.log.error({ err: error, position: this.projected }, 'The read models failed, and will restart');
        this.stopThreads();
        this.restart = setTimeout(
          () => void this.stopping.then(() => this.restart && this.start()),
          RESTART_DELAY_MS,
        );
      },
    });
    this.threads = threads;
  }

  private stopThreads(): void {
    this.stopping = this.threads?.stop() ?? this.stopping;
    this.threads = undefined;
    this.projected = undefined;
    this.holders = undefined;
  }
}
