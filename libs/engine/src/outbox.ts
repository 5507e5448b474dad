import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Checkpoint,
  checkpointAt,
  EMPTY_JOURNAL,
  type Head,
  headAfter,
  type JournalStore,
  type OpenedCommit,
  sealCommit,
  type StoredCommit,
  WriterFenced,
} from '@seisan/journal';
import type { Log } from '@seisan/kernel';
import { type Announce, announceEvents } from './announcements';
import type { Tenure } from './tenure';

/** The pauses before each further try at an append whose outcome is unknown. */
const RETRY_DELAYS_MS = [20, 200];

export class AppendFailed extends Error {}

/** Commits that have been decided and sealed, on their way to the journal in one append. */
export class Outbox {
  private commits: StoredCommit[] = [];
  private readonly opened: [OpenedCommit, Head][] = [];
  private pendingBytes = 0;

  constructor(
    private readonly journal: JournalStore,
    private readonly tenure: Tenure,
    private durableEnd: Checkpoint | undefined,
    private readonly log: Log,
    private readonly announce: Announce | undefined,
  ) {}

  /** Where the journal will end once everything here is appended. */
  get head(): Head {
    const last = this.commits.at(-1);
    return last ? checkpointAt(last) : (this.durableEnd ?? EMPTY_JOURNAL);
  }

  get durable(): Checkpoint | undefined {
    return this.durableEnd;
  }

  get bytes(): number {
    return this.pendingBytes;
  }

  put(opened: OpenedCommit): void {
    const commit = sealCommit(opened.header, opened.lines);
    this.commits.push(commit);
    this.opened.push([opened, headAfter(commit)]);
    this.pendingBytes += commit.bytes.length;
  }

  /** Finds a commit whether or not it has been appended yet. */
  async commitAt(first: number): Promise<StoredCommit | undefined> {
    return this.commits.find((commit) => commit.first === first) ?? this.journal.commitAt(first);
  }

  async flush(): Promise<void> {
    const last = this.commits.at(-1);
    if (!last) return;
    await this.appendWithRetries();
    this.durableEnd = checkpointAt(last);
    this.commits = [];
    this.pendingBytes = 0;
    for (const [opened, head] of this.opened.splice(0))
      if (this.announce) announceEvents(opened, head, this.announce);
  }

  private async appendWithRetries(): Promise<void> {
    for (let attempt = 0; ; attempt++) {
      try {
        await this.tenure.append(this.commits);
        return;
      } catch (error) {
        if (error instanceof WriterFenced) throw error;
        const delayMs = RETRY_DELAYS_MS[attempt];
        if (delayMs === undefined)
          throw new AppendFailed('The journal did not confirm an append.', { cause: error });
        this.log.warn({ err: error, attempt }, 'An append failed; trying it again');
        await sleep(delayMs);
      }
    }
  }
}
