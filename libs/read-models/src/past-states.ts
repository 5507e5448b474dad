import { dirname } from 'node:path';
import { type ClearingState, RULEBOOK } from '@seisan/clearing';
import { DayStates, eventsOf, type Head, openCommit, sha256 } from '@seisan/journal';
import { evolve, type IsoDate, known, OWN_RULE, reject } from '@seisan/kernel';
import type { Database } from 'better-sqlite3';
import { CommitCopies, type CommitCopy } from './tables/commit-copies';
import { storedShape } from './tables/shapes';

/** The most that a participant's `asOf` may have replayed of the days before the one it names: about 25,000 single trades. */
export const PARTICIPANT_REPLAY_BYTES = 8 * 1024 * 1024;

interface Replayed {
  position: number;
  readonly state: ClearingState;
  /** The last business day whose opening it has passed, and the position of that opening. */
  day: IsoDate | undefined;
  openedAt: number;
}

/** The writer's state at any position: the nearest day that was kept, and the read models' commits from there. */
export class PastStates {
  private readonly days: DayStates<ClearingState> | undefined;
  private readonly commits: CommitCopies;
  /** It only ever moves on, so a question about the past never makes the next one about the present start again. */
  private furthest: Replayed | undefined;
  /** The last that was worked out, if that was behind the furthest. */
  private earlier: Replayed | undefined;

  constructor(db: Database) {
    const shape = storedShape(db, 'state');
    this.days = shape === undefined ? undefined : new DayStates(dirname(db.name), shape);
    this.commits = new CommitCopies(db);
  }

  /** With `maxBytes` it replays no more than that of earlier days, unless a question about the present would replay it too. */
  copyAt(position: number, maxBytes?: number): ClearingState {
    const isBehind = position < (this.furthest?.position ?? 0);
    const replayed = this.nearest(position, isBehind ? this.earlier : this.furthest);
    if (maxBytes !== undefined) this.requireWithin(maxBytes, replayed.position, position, isBehind);
    // One that fails midway is of no more use.
    this.earlier = undefined;
    if (!isBehind) this.furthest = undefined;
    while (replayed.position < position) this.replayCommit(replayed, position);
    if (isBehind) this.earlier = replayed;
    else this.furthest = replayed;
    return structuredClone(replayed.state);
  }

  /** Keeps each day that is missing since the last one kept, up to the day that followed a close. A step is a commit. */
  *keepDays(closedAt: number, upTo: number): Generator<undefined> {
    if (this.days?.firstAfter(closedAt - 1, (checkpoint) => this.holds(checkpoint)) !== undefined) return;
    const replayed = this.nearest(upTo, undefined);
    while (replayed.openedAt < closedAt && replayed.position < upTo) {
      this.replayCommit(replayed, upTo);
      yield;
    }
  }

  private nearest(position: number, cached: Replayed | undefined): Replayed {
    const start = cached && cached.position <= position ? cached : undefined;
    const kept = this.days?.nearest(start?.position ?? 0, position, (checkpoint) => this.holds(checkpoint));
    if (start && !kept) return start;
    const [state, openedAt] = [kept?.state ?? RULEBOOK.initialState(), kept?.checkpoint.position ?? 0];
    return { position: openedAt, state, day: RULEBOOK.businessDate(state), openedAt };
  }

  private requireWithin(maxBytes: number, from: number, asOf: number, isBehind: boolean): void {
    const next = this.days?.firstAfter(asOf, (checkpoint) => this.holds(checkpoint));
    if (!isBehind && next === undefined) return;
    const day = this.dayInHandAt(asOf);
    for (let position = from, bytes = 0; position < asOf;) {
      const commit = this.commitAfter(position);
      if (openCommit(commit).header.businessDate === day) return;
      position = commit.last;
      bytes += commit.bytes.length;
      if (bytes <= maxBytes) continue;
      const advice =
        next === undefined ? 'Leave out asOf' : `The next day opened at position ${next}: ask for that`;
      const detail = `The books as ${day} opened are not kept on this node, and only an operator, auditor or regulator can have them worked out again. ${advice}.`;
      throw reject('as-of-unanswerable', OWN_RULE, detail, { asOf, ...(next !== undefined && { next }) });
    }
  }

  /** A close goes on into the next day, which is kept only once it has ended. Until then it counts as of the day it closes. */
  private dayInHandAt(position: number): IsoDate {
    let { header } = openCommit(this.commitAfter(Math.max(position - 1, 0)));
    while (header.first > 1) {
      const before = openCommit(this.commitAfter(header.first - 2)).header;
      if (!before.unfinished) break;
      header = before;
    }
    return header.businessDate;
  }

  private holds({ position, hash }: Head): boolean {
    const commit = this.commits.holding(position);
    return commit !== undefined && sha256(commit.bytes) === hash;
  }

  private commitAfter(position: number): CommitCopy {
    return known(this.commits.holding(position + 1), `the commit of event ${position + 1}`);
  }

  /** A replay keeps the days that it passes, so that it need not be made again. */
  private replayCommit(replayed: Replayed, upTo: number): void {
    const { state, position: from } = replayed;
    const { last, bytes } = this.commitAfter(from);
    const commit = openCommit({ bytes });
    for (const event of eventsOf(commit, (at) => at > from && at <= upTo)) evolve(RULEBOOK, state, event);
    replayed.position = Math.min(last, upTo);
    const today = RULEBOOK.businessDate(state);
    if (today === replayed.day || today === undefined || commit.header.unfinished || last > upTo) return;
    const checkpoint = { first: commit.header.first, position: last, hash: sha256(bytes) };
    try {
      if (replayed.day !== undefined) this.days?.save(today, { checkpoint, state });
    } catch {
      // A full disk makes the next replay longer, and is no reason to refuse this one.
    }
    replayed.day = today;
    replayed.openedAt = last;
  }
}
