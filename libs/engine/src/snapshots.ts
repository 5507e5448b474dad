import { rename, writeFile } from 'node:fs/promises';
import {
  type DayStates,
  encodeState,
  type JournalStore,
  readState,
  readStateLabel,
  requireInJournal,
  type Snapshot,
} from '@seisan/journal';
import type { IsoDate, Log } from '@seisan/kernel';
import { breathe } from './breath';

/** One disposable copy of the writer's state, which bounds start-up time. Any doubt about it means a replay. */
export class Snapshots<State> {
  /** The size of the last that was read or saved. */
  bytes = 0;
  private saving = Promise.resolve();

  constructor(
    private readonly file: string,
    private readonly fingerprint: string,
    private readonly log: Log,
    private readonly days?: DayStates<State>,
  ) {}

  /** Throws if the snapshot has seen what the journal lacks. */
  async load(journal: JournalStore): Promise<Snapshot<State> | undefined> {
    await this.saving;
    const label = readStateLabel(this.file);
    if (label) await requireInJournal(journal, label.checkpoint, this.file);
    try {
      const { bytes, ...snapshot } = readState<State>(this.file, this.fingerprint);
      this.bytes = bytes;
      return snapshot;
    } catch (error) {
      const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
      if (!missing) this.log.warn({ err: error }, 'Ignoring the snapshot');
      return undefined;
    }
  }

  /**
   * The state must not change until it resolves. The copy is then written in the background, and kept for good if it
   * is of the opening of a day.
   */
  async save(snapshot: Snapshot<State>, opening?: IsoDate): Promise<void> {
    const steps = encodeState(snapshot, this.fingerprint);
    let step = steps.next();
    for (; !step.done; step = steps.next()) await breathe();
    const parts = step.value;
    this.bytes = parts[1].length;
    const draft = `${this.file}.partial`;
    this.saving = this.saving
      .then(() => writeFile(draft, parts))
      .then(() => rename(draft, this.file))
      .then(() => opening && this.days?.link(opening, this.file))
      .then(
        () => undefined,
        (error: unknown) => this.log.warn({ err: error }, 'Could not save a snapshot'),
      );
  }

  /** For a day that a replay passes. */
  async keepDay(snapshot: Snapshot<State>, opening: IsoDate): Promise<void> {
    if (!this.days) return;
    await this.saving;
    await this.save(snapshot, opening);
  }

  saved(): Promise<void> {
    return this.saving;
  }
}
