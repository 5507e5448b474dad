import { rename, writeFile } from 'node:fs/promises';
import {
  encodeState,
  type JournalStore,
  readState,
  readStateLabel,
  requireInJournal,
  type Snapshot,
} from '@seisan/journal';
import type { Log } from '@seisan/kernel';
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

  /** The state must not change until it resolves. The copy is then written in the background. */
  async save(snapshot: Snapshot<State>): Promise<void> {
    const parts = await encodeState(snapshot, this.fingerprint, breathe);
    this.bytes = parts[1].length;
    this.saving = this.saving
      .then(() => writeFile(`${this.file}.partial`, parts))
      .then(() => rename(`${this.file}.partial`, this.file))
      .catch((error: unknown) => this.log.warn({ err: error }, 'Could not save a snapshot'));
  }

  saved(): Promise<void> {
    return this.saving;
  }
}
