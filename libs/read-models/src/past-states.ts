import { dirname } from 'node:path';
import { type ClearingState, RULEBOOK } from '@seisan/clearing';
import { DayStates, eventsOf, type Head, openCommit, sha256 } from '@seisan/journal';
import { evolve, known } from '@seisan/kernel';
import type { Database } from 'better-sqlite3';
import { CommitCopies } from './tables/commit-copies';
import { storedShape } from './tables/shapes';

interface Replayed {
  position: number;
  readonly state: ClearingState;
}

/** The writer's state at any position: the nearest day that was kept, and the read models' commits from there. */
export class PastStates {
  private readonly days: DayStates<ClearingState> | undefined;
  private readonly commits: CommitCopies;
  /** The last that was worked out, from which the next at that position or a later one can start. */
  private latest: Replayed | undefined;

  constructor(db: Database) {
    const shape = storedShape(db, 'state');
    this.days = shape === undefined ? undefined : new DayStates(dirname(db.name), shape);
    this.commits = new CommitCopies(db);
  }

  copyAt(position: number): ClearingState {
    const replayed = this.nearest(position);
    this.latest = undefined;
    this.advance(replayed, position);
    this.latest = replayed;
    return structuredClone(replayed.state);
  }

  private nearest(position: number): Replayed {
    const latest = this.latest && this.latest.position <= position ? this.latest : undefined;
    const kept = this.days?.nearest(latest?.position ?? 0, position, (checkpoint) => this.holds(checkpoint));
    if (kept) return { position: kept.checkpoint.position, state: kept.state };
    return latest ?? { position: 0, state: RULEBOOK.initialState() };
  }

  private holds({ position, hash }: Head): boolean {
    const commit = this.commits.holding(position);
    return commit !== undefined && sha256(commit.bytes) === hash;
  }

  /** A query node has no writer to keep its days, so a replay keeps those that it passes. */
  private advance(replayed: Replayed, to: number): void {
    const { state } = replayed;
    let day = RULEBOOK.businessDate(state);
    while (replayed.position < to) {
      const from = replayed.position;
      const { last, bytes } = known(this.commits.holding(from + 1), `the commit of event ${from + 1}`);
      const commit = openCommit({ bytes });
      for (const event of eventsOf(commit, (at) => at > from && at <= to)) evolve(RULEBOOK, state, event);
      replayed.position = Math.min(last, to);
      const today = RULEBOOK.businessDate(state);
      if (today === day || today === undefined || commit.header.unfinished || last > to) continue;
      const checkpoint = { first: commit.header.first, position: last, hash: sha256(bytes) };
      try {
        if (day !== undefined) this.days?.save(today, { checkpoint, state });
      } catch {
        // A full disk makes the next replay longer, and is no reason to refuse this one.
      }
      day = today;
    }
  }
}
