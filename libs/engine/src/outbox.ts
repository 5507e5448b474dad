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
} from '@seisan/journal';
import { type Announce, announceEvents } from './announcements';
import type { Tenure } from './tenure';

/** About what an event of one trade takes. */
const BYTES_PER_EVENT = 400;

/** Commits that have been decided and sealed, on their way to the journal. One append is made at a time. */
export class Outbox {
  /** All that are not durable yet. */
  private readonly commits: StoredCommit[] = [];
  /** Those that no `flush` has taken up. */
  private readonly waiting: [OpenedCommit, StoredCommit][] = [];
  /** Once an append has failed, so does every later one. */
  private flushed = Promise.resolve();
  private pendingBytes = 0;
  private surplus = 0;

  constructor(
    private readonly journal: JournalStore,
    private readonly tenure: Tenure,
    private durableEnd: Checkpoint | undefined,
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

  /** Of the commits that are waiting. */
  get bytes(): number {
    return this.pendingBytes;
  }

  /**
   * A measure of how long the journal takes to replay. It is the position, but a large event such as a block of trades
   * counts as the many small ones that it stands for.
   */
  get weight(): number {
    return this.head.position + this.surplus;
  }

  put(opened: OpenedCommit): void {
    const commit = sealCommit(opened.header, opened.lines);
    this.commits.push(commit);
    this.waiting.push([opened, commit]);
    this.pendingBytes += commit.bytes.length;
    this.surplus += Math.max(Math.floor(commit.bytes.length / BYTES_PER_EVENT) - opened.lines.length, 0);
  }

  /** Finds a commit whether or not it has been appended yet. */
  async commitAt(first: number): Promise<StoredCommit | undefined> {
    return this.commits.find((commit) => commit.first === first) ?? this.journal.commitAt(first);
  }

  /** Appends what is here now. More may be put meanwhile. */
  flush(): Promise<void> {
    const taken = this.waiting.splice(0);
    this.pendingBytes = 0;
    return (this.flushed = this.flushed.then(() => this.append(taken)));
  }

  private async append(taken: readonly [OpenedCommit, StoredCommit][]): Promise<void> {
    const commits = taken.map(([, commit]) => commit);
    const last = commits.at(-1);
    if (!last) return;
    await this.tenure.append(commits, this.durableEnd ?? EMPTY_JOURNAL);
    this.durableEnd = checkpointAt(last);
    this.commits.splice(0, commits.length);
    for (const [opened, commit] of taken)
      if (this.announce) announceEvents(opened, headAfter(commit), this.announce);
  }
}
