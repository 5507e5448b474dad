import { Thread } from '@seisan/threads';
import type { Receipt } from './append.worker';
import type { StoredCommit } from './commit';
import { WriterFenced } from './journal-errors';
import { SqliteJournal } from './sqlite-journal';

/** The embedded journal of a server: a thread waits for the disk, and the main one goes on taking requests. */
export class ThreadedJournal extends SqliteJournal {
  private readonly thread: Thread<readonly StoredCommit[], Receipt>;

  constructor(file: string) {
    super(file);
    this.thread = new Thread(require.resolve('./append.worker'), {
      data: file,
      refusalWhenStopped: () => new Error('The journal is closed.'),
    });
  }

  override async append(commits: readonly StoredCommit[]): Promise<void> {
    const { fencedAt } = await this.thread.call(commits);
    if (fencedAt !== undefined) throw new WriterFenced(fencedAt);
  }

  override async close(): Promise<void> {
    await this.thread.stop();
    await super.close();
  }
}
