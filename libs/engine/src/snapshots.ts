import { appendFile, rename, writeFile } from 'node:fs/promises';
import {
  type DayStates,
  encodeState,
  type JournalStore,
  LABEL_BYTES,
  readState,
  readStateLabel,
  requireInJournal,
  type Snapshot,
} from '@seisan/journal';
import type { IsoDate, Log } from '@seisan/kernel';
import { breathe } from './breath';

/** A large state goes to disk as it is serialised, so that no more than twice this waits in memory. */
const BYTES_A_WRITE = 4 * 2 ** 20;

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
   * The state must not change until it resolves. The end of the copy is then written in the background, and the file
   * is kept for good if it is of the opening of a day.
   */
  async save(snapshot: Snapshot<State>, opening?: IsoDate): Promise<void> {
    const draft = `${this.file}.partial`;
    // After one step has failed the rest do nothing, and the last reports it.
    let writing = this.saving.then(() => writeFile(draft, Buffer.alloc(LABEL_BYTES)));
    const settled = (): Promise<void> => writing.catch(() => undefined);
    const steps = encodeState(snapshot, this.fingerprint);
    let [waiting, bytes, bytesSent] = [[] as Buffer[], 0, 0];
    let step = steps.next();
    for (let earlier = settled(); !step.done; step = steps.next()) {
      waiting.push(step.value);
      bytes += step.value.length;
      if (bytes - bytesSent >= BYTES_A_WRITE) {
        const content = Buffer.concat(waiting);
        [waiting, bytesSent] = [[], bytes];
        await earlier;
        writing = writing.then(() => appendFile(draft, content));
        earlier = settled();
      }
      await breathe();
    }
    const label = step.value;
    this.bytes = bytes;
    this.saving = writing
      .then(() => appendFile(draft, Buffer.concat(waiting)))
      .then(() => writeFile(draft, label, { flag: 'r+' }))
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
