import { randomUUID } from 'node:crypto';
import { linkSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { IsoDate } from '@seisan/kernel';
import type { Head } from './commit';
import { readState, readStateLabel, type Snapshot, stateFileOf } from './state-file';

/**
 * The state after each close, as the next business day opened, so that the past is at most a day's replay away.
 * Any of the files may be deleted. Several threads and processes may share them, since each appears whole.
 */
export class DayStates<State> {
  constructor(
    private readonly folder: string,
    private readonly fingerprint: string,
  ) {}

  save(date: IsoDate, snapshot: Snapshot<State>): void {
    const bytes = stateFileOf(snapshot, this.fingerprint);
    this.place(date, (draft) => writeFileSync(draft, bytes));
  }

  /** Keeps a state that is in a file already, without writing it again. */
  link(date: IsoDate, file: string): void {
    this.place(date, (draft) => linkSync(file, draft));
  }

  /** The latest that is whole, lies between two positions, and is of the history that the caller knows. */
  nearest(
    after: number,
    upTo: number,
    isOfThisHistory: (checkpoint: Head) => boolean,
  ): Snapshot<State> | undefined {
    for (const [file, checkpoint] of this.latestFirst()) {
      if (checkpoint.position > upTo || !isOfThisHistory(checkpoint)) continue;
      if (checkpoint.position <= after) break;
      try {
        const kept = readState<State>(file, this.fingerprint);
        if (kept.checkpoint.hash === checkpoint.hash) return kept;
      } catch {
        // An earlier day will do.
      }
    }
    return undefined;
  }

  /** The position of the first that was kept beyond this one. */
  firstAfter(position: number, isOfThisHistory: (checkpoint: Head) => boolean): number | undefined {
    const later: Head[] = [];
    for (const [, checkpoint] of this.latestFirst()) {
      if (checkpoint.position <= position) break;
      later.push(checkpoint);
    }
    return later.findLast(isOfThisHistory)?.position;
  }

  private *latestFirst(): Generator<[file: string, checkpoint: Head]> {
    const names = readdirSync(this.folder).filter((name) => /^day-.*\.bin$/.test(name));
    for (const name of names.sort().reverse()) {
      const file = join(this.folder, name);
      const label = readStateLabel(file);
      if (label?.fingerprint === this.fingerprint) yield [file, label.checkpoint];
    }
  }

  private place(date: IsoDate, make: (draft: string) => void): void {
    const draft = join(this.folder, `day-${randomUUID()}.partial`);
    try {
      make(draft);
      renameSync(draft, join(this.folder, `day-${date}.bin`));
    } finally {
      rmSync(draft, { force: true });
    }
  }
}
