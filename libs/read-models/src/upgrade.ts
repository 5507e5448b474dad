import { sha256 } from '@seisan/journal';
import { known } from '@seisan/kernel';
import type { Database } from 'better-sqlite3';
import { schemaOfView, VIEWS } from './catalogue';
import { dropView, emptyView, recordForms } from './kept-views';
import type { List } from './list';
import * as lists from './lists';
import { streamOfType, VIEWS_BEHIND_SUBJECTS } from './subjects';
import { viewPart, viewsBeingRebuilt } from './tables/shapes';
import { isView, type View } from './view';

/** A hash, for each thing that is derived from the journal, of just the code that makes it. The build works them out. */
export interface Shapes {
  /** The writer's state and index. */
  readonly state: string;
  /** Balances, streams and the projector itself. */
  readonly core: string;
  /** By type: which streams the event goes into. */
  readonly events: Readonly<Record<string, string>>;
  /** By the name under which each list is exported. */
  readonly lists: Readonly<Record<string, string>>;
}

/** Stands in a file's checkpoint while every part of it has these shapes. */
export const fingerprintOf = (shapes: Shapes): string => sha256(JSON.stringify(shapes));

const VIEWS_BY_EXPORT = Object.entries<List>(lists).flatMap(([key, list]) =>
  isView(list) ? [{ key, view: list }] : [],
);

function partsOf(shapes: Shapes): Map<string, string> {
  return new Map([
    ['state', shapes.state],
    ['core', shapes.core],
    ...Object.entries(shapes.events).map(([type, shape]) => [streamOfType(type), shape] as const),
    ...VIEWS_BY_EXPORT.map(({ key, view }) => {
      const shape = known(shapes.lists[key], `the shape of ${key}, which a build gives it`);
      return [viewPart(view.name), sha256(shape + schemaOfView(view))] as const;
    }),
  ]);
}

export function recordShapes(db: Database, shapes: Shapes): void {
  const upsert = db.prepare(
    'INSERT INTO shapes VALUES (?, ?, NULL) ON CONFLICT DO UPDATE SET shape = excluded.shape',
  );
  db.transaction(() => {
    for (const part of partsOf(shapes)) upsert.run(...part);
    recordForms(db);
  })();
}

/** The parts whose stored shapes are not this release's. Nothing if one is of those on which all the rest stands. */
function changedParts(db: Database, shapes: Shapes): string[] | undefined {
  const stored = new Map(db.prepare<[], [string, string]>('SELECT part, shape FROM shapes').raw().all());
  const wanted = partsOf(shapes);
  const parts = [...new Set([...stored.keys(), ...wanted.keys()])];
  const changed = parts.filter((part) => stored.get(part) !== wanted.get(part));
  const foundations = ['core', ...VIEWS_BEHIND_SUBJECTS.map(({ name }) => viewPart(name))];
  if (changed.some((part) => foundations.includes(part))) return undefined;
  const hasEntries = db.prepare('SELECT 1 FROM streams WHERE name = ? LIMIT 1');
  return changed.some((part) => part.startsWith(streamOfType('')) && hasEntries.get(part))
    ? undefined
    : changed;
}

/** The views that differ or are not whole yet. Nothing if the balances or streams differ, so that no view can be kept. */
export function viewsToRebuild(db: Database, shapes: Shapes): View[] | undefined {
  const changed = changedParts(db, shapes);
  if (!changed) return undefined;
  const unfinished = viewsBeingRebuilt(db);
  return VIEWS.filter(({ name }) => changed.includes(viewPart(name)) || unfinished.has(name));
}

/**
 * Keeps all that another release's read models have in common with this one's, and empties the views that differ,
 * for the projector to rebuild. False if what differs is in the balances or streams.
 */
export function upgrade(db: Database, shapes: Shapes): boolean {
  const changed = changedParts(db, shapes);
  if (!changed) return false;
  db.transaction(() => {
    for (const part of changed) {
      const view = VIEWS.find(({ name }) => viewPart(name) === part);
      db.prepare('DELETE FROM shapes WHERE part = ?').run(part);
      if (view) {
        emptyView(db, view);
        db.prepare("INSERT INTO shapes VALUES (?, '', 0)").run(part);
      } else if (part.startsWith(viewPart(''))) {
        dropView(db, part.slice(viewPart('').length));
      }
    }
    recordShapes(db, shapes);
    db.exec("UPDATE checkpoint SET fingerprint = 'being upgraded'");
  })();
  return true;
}
