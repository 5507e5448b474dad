import { setTimeout as sleep } from 'node:timers/promises';
import { JournalDamaged, type JournalStore } from '@seisan/journal';
import type { ReadModels } from '@seisan/read-models';

const POLL_MS = 1000;

/** Read models are current while they hold all that the journal held at most this long ago. */
const MAX_STALENESS_MS = 10_000;

/** Keeps an eye on the journal's end, and so on whether the store answers and the read models keep up. */
export class JournalWatch {
  /** Where the journal was last seen to end. */
  position = 0;
  /** Why its end could not be read when it was last asked for, in words that anyone may read. */
  trouble: string | undefined;
  private sightings: { readonly atMs: number; readonly position: number }[] = [];
  private looking = Promise.resolve();
  private nextLook: Promise<void> | undefined;
  private readonly ticker = setInterval(() => void this.look(), POLL_MS).unref();

  constructor(
    private readonly journal: JournalStore,
    private readonly readModels: ReadModels,
  ) {}

  get isReachable(): boolean {
    return this.trouble === undefined;
  }

  get isCurrent(): boolean {
    const { isRunning, position: projected } = this.readModels;
    const since = performance.now() - MAX_STALENESS_MS;
    return isRunning && this.sightings.some(({ atMs, position }) => atMs >= since && position <= projected);
  }

  /** Waits, for a time, until the read models hold all that the journal holds now. */
  async catchUp(timeoutMs: number): Promise<void> {
    const deadline = performance.now() + timeoutMs;
    await Promise.race([this.look(), sleep(timeoutMs, undefined, { ref: false })]);
    await this.readModels.reaches(this.position, Math.max(0, deadline - performance.now()));
  }

  stop(): void {
    clearInterval(this.ticker);
  }

  /** Callers share a read of the journal's end, but never one that began before they asked. */
  private look(): Promise<void> {
    return (this.nextLook ??= this.looking.then(() => {
      this.nextLook = undefined;
      return (this.looking = this.readHead());
    }));
  }

  private async readHead(): Promise<void> {
    const atMs = performance.now();
    const head = await this.journal.head().catch((error: unknown) => {
      this.trouble = error instanceof JournalDamaged ? error.message : 'The journal does not answer.';
    });
    if (!head) return;
    this.trouble = undefined;
    this.position = head.position;
    if (atMs - (this.sightings.at(-1)?.atMs ?? -Infinity) < POLL_MS / 2) return;
    this.sightings = this.sightings.filter((sighting) => sighting.atMs >= atMs - MAX_STALENESS_MS);
    this.sightings.push({ atMs, position: head.position });
  }
}
