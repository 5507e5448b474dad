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
import { releaseKeptRows } from './kept-views';
import { accounts } from './lists/house/membership';
import { PUBLIC_STREAM, streamOfType, Subjects } from './subjects';
import { Bookkeeper } from './tables/bookkeeper';
import { viewPart, viewsBeingRebuilt } from './tables/shapes';
import { Tables } from './tables/tables';
import { fingerprintOf, recordShapes, type Shapes, upgrade } from './upgrade';
import type { View } from './view';

type Handler = (event: RecordedEvent) => void;

/** Adds commits to the read models. After a failure its caches are unsound, so it is closed and opened again. */
export class Projector {
  private readonly tables: Tables;
  private readonly bookkeeper: Bookkeeper;
  private readonly handlers = new Map<string, Handler[]>();
  private subjects: Subjects;
  private head: Head;
  /** The views that an upgrade has emptied, each with how far it has been rebuilt. New events pass them by. */
  private readonly behind: Map<string, number>;

  constructor(
    private readonly derived: DerivedDatabase,
    private readonly shapes?: Shapes,
  ) {
    this.tables = new Tables(derived.db);
    this.bookkeeper = new Bookkeeper(this.tables.statements);
    this.subjects = new Subjects(this.tables);
    this.head = derived.checkpoint ?? EMPTY_JOURNAL;
    this.behind = viewsBeingRebuilt(derived.db);
    for (const view of VIEWS) if (!this.behind.has(view.name)) this.follow(view);
    for (const { type } of [...accounts.projections, ParticipantMerged])
      this.on(type, () => (this.subjects = new Subjects(this.tables)));
  }

  /** Given shapes, it keeps what it can of another release's file. A bare fingerprint is for a file of one use. */
  static async open(file: string, version: Shapes | string, journal: JournalStore): Promise<Projector> {
    if (typeof version === 'string') {
      return new Projector(
        await DerivedDatabase.open({ file, fingerprint: version, schema: SCHEMA }, journal),
      );
    }
    const spec = { file, fingerprint: fingerprintOf(version), schema: SCHEMA };
    const derived = await DerivedDatabase.open({ ...spec, upgrade: (db) => upgrade(db, version) }, journal);
    recordShapes(derived.db, version);
    const projector = new Projector(derived, version);
    projector.sealIfWhole();
    return projector;
  }

  /** The names of the views that are not whole yet. */
  get rebuilding(): string[] {
    return [...this.behind.keys()];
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
        this.tables.streams.commits.add(commit);
        this.head = headAfter(commit);
      }
      this.tables.statements.movements.flush();
      this.tables.streams.flush();
      const last = commits.at(-1);
      if (last) this.derived.saveCheckpoint(checkpointAt(last));
    })();
  }

  /** Works for about this long on a view that is behind, reading only the types of event that it is made from. */
  rebuildFor(budgetMs: number): void {
    const view = VIEWS.find(({ name }) => this.behind.has(name));
    if (!view) return;
    const { db } = this.derived;
    const [rows, projections] = [this.tables.rowsOf(view), projectionsOf(view)];
    const streams = [...new Set(projections.map(({ type }) => streamOfType(type)))];
    const deadline = performance.now() + budgetMs;
    let reached: number | undefined;
    db.transaction(() => {
      const from = (this.behind.get(view.name) ?? 0) + 1;
      for (const event of this.tables.streams.events([streams], from, this.position)) {
        this.tables.position = event.position;
        for (const projection of projections)
          if (projection.type === event.type) projection.apply(rows, event);
        if (performance.now() < deadline) continue;
        reached = event.position;
        break;
      }
      db.prepare('UPDATE shapes SET rebuilt_to = ? WHERE part = ?').run(reached ?? null, viewPart(view.name));
      if (reached === undefined) releaseKeptRows(db, view);
    })();
    if (reached !== undefined) {
      this.behind.set(view.name, reached);
      return;
    }
    this.behind.delete(view.name);
    this.follow(view);
    this.sealIfWhole();
  }

  close(): void {
    this.derived.db.close();
  }

  private follow(view: View): void {
    const rows = this.tables.rowsOf(view);
    for (const projection of projectionsOf(view))
      this.on(projection.type, (event) => projection.apply(rows, event));
  }

  /** Until then, `verify` takes the file for another release's and does not compare it. */
  private sealIfWhole(): void {
    if (!this.shapes || this.behind.size > 0) return;
    this.derived.db.prepare('UPDATE checkpoint SET fingerprint = ?').run(fingerprintOf(this.shapes));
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
