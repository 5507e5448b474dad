import { ParticipantMerged, RULEBOOK } from '@seisan/clearing';
import {
  checkpointAt,
  DerivedDatabase,
  EMPTY_JOURNAL,
  eventsOf,
  type Head,
  headAfter,
  type JournalStore,
  openNextCommit,
  type RecordedEvent,
  type StoredCommit,
} from '@seisan/journal';
import { definitionOf, entryOf } from '@seisan/kernel';
import { projectionsOf, SCHEMA, VIEWS } from './catalogue';
import { accounts } from './lists/house/membership';
import { PUBLIC_STREAM, streamOfType, Subjects } from './subjects';
import { Bookkeeper } from './tables/bookkeeper';
import { Tables } from './tables/tables';

type Handler = (event: RecordedEvent) => void;

/** Adds commits to the read models. After a failure its caches are unsound, so it is closed and opened again. */
export class Projector {
  private readonly tables: Tables;
  private readonly bookkeeper: Bookkeeper;
  private readonly handlers = new Map<string, Handler[]>();
  private subjects: Subjects;
  private head: Head;

  constructor(private readonly derived: DerivedDatabase) {
    this.tables = new Tables(derived.db);
    this.bookkeeper = new Bookkeeper(this.tables.statements);
    this.subjects = new Subjects(this.tables);
    this.head = derived.checkpoint ?? EMPTY_JOURNAL;
    for (const view of VIEWS) {
      const rows = this.tables.rowsOf(view);
      for (const projection of projectionsOf(view)) {
        this.on(projection.type, (event) => projection.apply(rows, event));
      }
    }
    for (const { type } of [...accounts.projections, ParticipantMerged])
      this.on(type, () => (this.subjects = new Subjects(this.tables)));
  }

  static async open(file: string, fingerprint: string, journal: JournalStore): Promise<Projector> {
    return new Projector(await DerivedDatabase.open({ file, fingerprint, schema: SCHEMA }, journal));
  }

  get end(): Head {
    return this.head;
  }

  get position(): number {
    return this.head.position;
  }

  /** The rows and the checkpoint go in one transaction, so no event is ever counted twice. */
  project(commits: readonly StoredCommit[]): void {
    this.derived.db.transaction(() => {
      for (const commit of commits) {
        for (const event of eventsOf(openNextCommit(this.head, commit))) this.projectEvent(event);
        this.tables.streams.addCommit(commit);
        this.head = headAfter(commit);
      }
      this.tables.statements.movements.flush();
      this.tables.streams.flush();
      const last = commits.at(-1);
      if (last) this.derived.saveCheckpoint(checkpointAt(last));
    })();
  }

  close(): void {
    this.derived.db.close();
  }

  private on(type: string, handler: Handler): void {
    entryOf(this.handlers, type, () => []).push(handler);
  }

  private projectEvent(event: RecordedEvent): void {
    const { position, type, postings } = event;
    const { audience } = definitionOf(RULEBOOK, event);
    const { streams } = this.tables;
    this.tables.position = position;
    if (postings) this.bookkeeper.post(position, postings);
    for (const handler of this.handlers.get(type) ?? []) handler(event);

    streams.add(streamOfType(type), position);
    if (audience === 'public') streams.add(PUBLIC_STREAM, position);
    for (const subject of this.subjects.of(event)) streams.add(subject, position);
  }
}
