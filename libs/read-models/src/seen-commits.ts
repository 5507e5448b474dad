import {
  checkpointInFile,
  type CommitSource,
  type Head,
  JournalDamaged,
  openCommit,
  sha256,
  type StoredCommit,
} from '@seisan/journal';
import { messageOf } from '@seisan/kernel';
import Database from 'better-sqlite3';
import { CommitCopies } from './tables/commit-copies';

const PAGE_BYTES = 4 * 1024 * 1024;

/** The journal as far as a node's read models have seen it, which may be further than any store still has it. */
export class SeenCommits implements CommitSource {
  private readonly db: Database.Database;
  private readonly copies: CommitCopies;
  private readonly end: Head;

  constructor(file: string) {
    const end = checkpointInFile(file);
    const notOne = new Error(`${file} is not a file of read models that has seen any of a journal.`);
    if (!end) throw notOne;
    this.end = end;
    this.db = new Database(file, { readonly: true });
    try {
      this.copies = new CommitCopies(this.db);
    } catch {
      this.db.close();
      throw notOne;
    }
  }

  holds({ position, hash }: Head): Promise<boolean> {
    const copy = this.copies.holding(position);
    return Promise.resolve(copy !== undefined && sha256(copy.bytes) === hash);
  }

  *read(after: number): Generator<StoredCommit[]> {
    let [page, bytes] = [[] as StoredCommit[], 0];
    try {
      for (let position = after; position < this.end.position;) {
        const commit = this.commitAfter(position);
        page.push(commit);
        position = commit.last;
        if ((bytes += commit.bytes.length) < PAGE_BYTES) continue;
        const full = page;
        [page, bytes] = [[], 0];
        yield full;
      }
    } finally {
      if (page.length > 0) yield page;
    }
  }

  close(): void {
    this.db.close();
  }

  /** A copy has no hash beside it, and one worked out from it would prove nothing. So the next commit vouches for it. */
  private commitAfter(position: number): StoredCommit {
    try {
      const copy = this.copies.holding(position + 1);
      if (!copy) throw new Error('it is missing');
      const next = copy.last < this.end.position ? this.copies.holding(copy.last + 1) : undefined;
      return { ...copy, first: position + 1, hash: next ? openCommit(next).header.previous : this.end.hash };
    } catch (error) {
      throw new JournalDamaged(position + 1, `the read models' copy cannot be read on: ${messageOf(error)}`);
    }
  }
}
