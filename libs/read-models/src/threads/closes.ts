import { DayClosed } from '@seisan/clearing';
import { openCommit } from '@seisan/journal';
import Database from 'better-sqlite3';
import { streamOfType } from '../subjects';
import { Streams } from '../tables/streams';

/** Watches the read models for a close of day that has run to its end. */
export class Closes {
  private readonly db: Database.Database;
  private readonly streams: Streams;
  private position = 0;
  private untold: number | undefined;

  constructor(file: string) {
    this.db = new Database(file, { readonly: true });
    this.streams = new Streams(this.db);
  }

  /** Reads on to a position that has been projected. Gives the position of the last close, once. */
  advanceTo(position: number): number | undefined {
    for (const event of this.streams.events([[streamOfType(DayClosed.type)]], this.position + 1, position))
      this.untold = event.position;
    this.position = position;
    const closedAt = this.untold;
    const last = closedAt === undefined ? undefined : this.streams.commits.holding(position);
    if (!last || openCommit(last).header.unfinished) return undefined;
    this.untold = undefined;
    return closedAt;
  }

  close(): void {
    this.db.close();
  }
}
