import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import type { StoredCommit } from '@seisan/journal';
import type { Database, Statement } from 'better-sqlite3';

export const COMMITS_SCHEMA =
  'CREATE TABLE commits (last INTEGER PRIMARY KEY, is_packed INTEGER NOT NULL, bytes BLOB NOT NULL);';

/**
 * A commit whose events are this large on average, as blocks of trades are, is compressed. Unpacking it costs little
 * beside parsing even one of them, which is not so for a commit of many small events.
 */
const LARGE_EVENT_BYTES = 16 * 1024;

const CHUNK = { chunkSize: 64 * 1024 };
const QUICKLY = { ...CHUNK, params: { [constants.BROTLI_PARAM_QUALITY]: 1 } };

export const unpacked = (isPacked: unknown, bytes: Uint8Array): Uint8Array =>
  isPacked ? brotliDecompressSync(bytes, CHUNK) : bytes;

export type CommitCopy = Pick<StoredCommit, 'last' | 'bytes'>;

/** The read models' own copy of the journal, so that a query never waits for the journal's store. */
export class CommitCopies {
  private readonly insert: Statement<[number, number, Uint8Array]>;
  private readonly select: Statement<[number], CommitCopy & { isPacked: number }>;

  constructor(db: Database) {
    this.insert = db.prepare('INSERT INTO commits VALUES (?, ?, ?)');
    this.select = db.prepare(
      'SELECT last, is_packed AS isPacked, bytes FROM commits WHERE last >= ? ORDER BY last LIMIT 1',
    );
  }

  add({ first, last, bytes }: StoredCommit): void {
    const isPacked = bytes.length >= LARGE_EVENT_BYTES * (last - first + 1);
    this.insert.run(last, Number(isPacked), isPacked ? brotliCompressSync(bytes, QUICKLY) : bytes);
  }

  /** The one that has the event at a position. */
  holding(position: number): CommitCopy | undefined {
    const row = this.select.get(position);
    return row && { last: row.last, bytes: unpacked(row.isPacked, row.bytes) };
  }
}
