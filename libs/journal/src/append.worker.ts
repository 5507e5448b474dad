import { workerData } from 'node:worker_threads';
import { answerCalls } from '@seisan/threads';
import type { StoredCommit } from './commit';
import { WriterFenced } from './journal-errors';
import { SqliteJournal } from './sqlite-journal';

/** Empty once the commits are durable. */
export interface Receipt {
  readonly fencedAt?: number;
}

const journal = new SqliteJournal(workerData as string);

async function append(commits: readonly StoredCommit[]): Promise<Receipt> {
  try {
    await journal.append(commits);
    return {};
  } catch (error) {
    if (error instanceof WriterFenced) return { fencedAt: error.expectedPosition };
    throw error;
  }
}

answerCalls(append, () => journal.close());
