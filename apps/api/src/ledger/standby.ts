import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ClearingState, takeOver } from '@seisan/clearing';
import { Sequencer, warmUp, WriterLoaded } from '@seisan/engine';
import { type FileLock, isLoss, type JournalStore, type Loss } from '@seisan/journal';
import { messageOf, SYSTEM } from '@seisan/kernel';
import { DataDirectory } from './data-directory';
import { Preparation } from './preparation';
import { sequencerOptions, type WriterOptions } from './writer-options';

export interface StandbyOptions {
  /** The other writer's URL. Without it the standby goes by the directory's lock alone. */
  readonly watch?: string;
  /** How long the other may fail to show that it is writing. */
  readonly afterMs?: number;
}

export const TAKE_OVER_AFTER_MS = 10_000;
const POLL_MS = 250;
const PROBE_TIMEOUT_MS = 2000;
const WARM_UP_EVERY_MS = 60_000;

/** The time that a writer is given to go on once the store is back, before its silence is counted again. */
const RECOVERY_MS = 5000;

/**
 * Becomes the writer when the writer has gone, and stands by again if it is fenced off in its turn. A wrong
 * guess costs a change of writer and nothing else: the journal's expected revision is what keeps two apart.
 */
export class Standby {
  /** Present while this node is the writer. */
  sequencer: Sequencer<ClearingState> | undefined;
  /** Set if the writer's files, which it could not look at as it started, have seen what the journal lacks. */
  loss: Loss | undefined;
  private lock: FileLock | undefined;
  private warmedAtMs = -Infinity;
  private missedSinceMs: number | undefined;
  private storeFailedAtMs = -Infinity;
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;

  constructor(
    private readonly options: WriterOptions & StandbyOptions,
    private readonly journal: JournalStore,
  ) {
    this.running = this.run();
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await this.running;
    await this.standDown();
    this.lock?.release();
    this.lock = undefined;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      let pauseMs = POLL_MS;
      try {
        await this.takeTurn();
      } catch (error) {
        if (isLoss(error)) return void (this.loss = error);
        this.options.log.error({ err: error }, 'The standby cannot take over for now');
        pauseMs = PROBE_TIMEOUT_MS;
        this.storeFailedAtMs = performance.now();
      }
      // Uneven, so that two standbys that watch each other do not move in step.
      await sleep(pauseMs * (0.5 + Math.random()), undefined, { signal }).catch(() => undefined);
    }
  }

  private async takeTurn(): Promise<void> {
    if (this.sequencer?.isFenced) await this.standDown();
    if (this.sequencer) return;
    this.lock ??= new DataDirectory(this.options.data).tryLockForWriting();
    if (!this.lock) return;
    if (this.warmedAtMs === -Infinity)
      await new Preparation(this.options.data, this.options.log).adoptState();

    const { watch, afterMs = TAKE_OVER_AFTER_MS } = this.options;
    if (watch === undefined) return this.takeOver("the directory's lock is free");
    if (performance.now() - this.warmedAtMs >= WARM_UP_EVERY_MS) {
      await warmUp(sequencerOptions(this.options, this.journal));
      this.warmedAtMs = performance.now();
    }
    const failure = await this.probe(watch);
    if (failure === undefined) {
      this.missedSinceMs = undefined;
      return;
    }
    this.missedSinceMs ??= performance.now();
    await this.requireStore();
    const blamedSinceMs = Math.max(this.missedSinceMs, this.storeFailedAtMs + RECOVERY_MS);
    if (performance.now() - blamedSinceMs < afterMs) return;
    this.missedSinceMs = undefined;
    await this.takeOver(failure);
  }

  /** A writer is not to blame for a store that is down, frozen or short of a quorum, though the last can be read. */
  private async requireStore(): Promise<void> {
    const askedAtMs = performance.now();
    await this.journal.probe('commit');
    if (performance.now() - askedAtMs > PROBE_TIMEOUT_MS) this.storeFailedAtMs = performance.now();
  }

  /** Why the node at the URL does not count as the writer, if it does not. */
  private async probe(url: string): Promise<string | undefined> {
    try {
      const response = await fetch(new URL('/health/writer', url), {
        signal: AbortSignal.timeout(PROBE_TIMEOUT_MS),
      });
      await response.body?.cancel();
      return response.ok ? undefined : `the other node answers ${response.status}`;
    } catch (error) {
      return `the other node does not answer: ${messageOf((error as Error).cause ?? error)}`;
    }
  }

  private async takeOver(reason: string): Promise<void> {
    if (this.stopping.signal.aborted) return;
    const sequencer = await Sequencer.open(sequencerOptions(this.options, this.journal));
    try {
      await sequencer.submit({
        caller: SYSTEM,
        instructions: [{ command: takeOver, body: { host: hostname() } }],
      });
    } catch (error) {
      await sequencer.close();
      throw error;
    }
    this.sequencer = sequencer;
    this.options.log.warn({ reason, position: sequencer.position }, 'Took over as the writer');
    this.options.announce?.(new WriterLoaded());
  }

  private async standDown(): Promise<void> {
    const { sequencer } = this;
    this.sequencer = undefined;
    await sequencer?.close();
  }
}
