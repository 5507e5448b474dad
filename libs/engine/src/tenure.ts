import { setTimeout as sleep } from 'node:timers/promises';
import {
  AppendRefused,
  type Head,
  isLoss,
  type JournalStore,
  type Loss,
  requireInJournal,
  type StoredCommit,
  WriterFenced,
} from '@seisan/journal';
import { type Log, messageOf } from '@seisan/kernel';

const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 250;
const ACCESS_HOLDS_MS = 5000;

/** The writer has given an append up, so its memory is no longer what the journal says. */
export class AppendFailed extends Error {}

/** Whether the writer has lost the journal for good. */
export function endsTenure(error: unknown): error is WriterFenced | Loss {
  return error instanceof WriterFenced || isLoss(error);
}

/**
 * A writer's hold on the journal. It sees each append through to a known outcome, and tells another writer's
 * commits from its own late ones, and both from a journal that has gone back.
 */
export class Tenure {
  /** Is told of each failure of an append that has outlasted the patience, and says whether to go on trying. */
  persists: (cause: unknown) => boolean = () => false;
  /** Is told when an append that had failed is confirmed after all. */
  resumed: () => void = () => undefined;
  /** The hashes at which the journal may end if nobody else has written. */
  private own = new Set<string>();
  private mayWriteAtMs = -Infinity;

  constructor(
    private readonly journal: JournalStore,
    private readonly patienceMs: number,
    private readonly log: Log,
  ) {}

  /** The journal, as just read, ends at this hash. */
  adopt(hash: string): void {
    this.own.add(hash);
  }

  /**
   * The same commits are safe to send again whether or not they were stored, so an append is repeated until the
   * store confirms it. The writer's memory is then right, and no replay is needed.
   */
  async append(commits: readonly StoredCommit[], durable: Head): Promise<void> {
    for (const { hash } of commits) this.own.add(hash);
    const startedMs = performance.now();
    let said: string | undefined;
    for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
      try {
        await this.tryAppend(commits, durable);
        break;
      } catch (error) {
        if (endsTenure(error) || error instanceof AppendFailed) throw error;
        if (error instanceof AppendRefused) throw new AppendFailed(error.message);
        if (said !== messageOf(error)) this.log.warn({ err: error }, 'An append failed; trying it again');
        said = messageOf(error);
        if (performance.now() - startedMs >= this.patienceMs && !this.persists(error)) {
          throw new AppendFailed(`The journal did not confirm an append: ${said}`, { cause: error });
        }
        await sleep(pauseMs);
      }
    }
    const last = commits.at(-1);
    this.own = new Set(last && [last.hash]);
    if (said === undefined) return;
    this.resumed();
    const waitedMs = Math.round(performance.now() - startedMs);
    this.log.info({ position: last?.last, waitedMs }, 'The append is confirmed, and the writer goes on');
  }

  /** Gives the journal's end, which is `durable` or a commit of this writer's after it. Otherwise it throws. */
  async confirm(durable: Head): Promise<Head> {
    const end = await this.journal.head();
    if (end.position >= durable.position && this.own.has(end.hash)) return end;
    await requireInJournal(this.journal, durable, 'this writer');
    throw new WriterFenced(durable.position);
  }

  /** An idle writer would otherwise learn that it may not write only from a caller's command. */
  async confirmAccess(): Promise<void> {
    if (performance.now() - this.mayWriteAtMs < ACCESS_HOLDS_MS) return;
    await this.journal.probe('access');
    this.mayWriteAtMs = performance.now();
  }

  private async tryAppend(commits: readonly StoredCommit[], durable: Head): Promise<void> {
    try {
      await this.journal.append(commits);
    } catch (error) {
      if (!(error instanceof WriterFenced)) throw error;
      // The store says only that the place is taken, and not by whom.
      const { position, hash } = await this.confirm(durable);
      if (hash === durable.hash || commits.some((commit) => commit.hash === hash)) {
        throw new Error(`An append after position ${durable.position} is still being committed.`);
      }
      throw new AppendFailed(
        `This writer's own earlier append, up to position ${position}, has been committed late.`,
      );
    }
  }
}
