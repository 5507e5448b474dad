import { sha256 } from '@seisan/journal';
import { known } from '@seisan/kernel';
import type { Database } from 'better-sqlite3';
import { schemaOfView } from './catalogue';
import type { List } from './list';
import * as lists from './lists';
import { streamOfType, VIEWS_BEHIND_SUBJECTS } from './subjects';
import { tableOf } from './tables/rows';
import { viewPart } from './tables/shapes';
import { isView } from './view';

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
  })();
}

/**
 * Keeps all that another release's read models have in common with this one's, and empties the views that differ,
 * for the projector to rebuild. False if what differs is in the balances or streams, on which all the rest stands.
 */
export function upgrade(db: Database, shapes: Shapes): boolean {
  const stored = new Map(db.prepare<[], [string, string]>('SELECT part, shape FROM shapes').raw().all());
  const wanted = partsOf(shapes);
  const differs = (part: string): boolean => stored.get(part) !== wanted.get(part);
  const hasEntries = db.prepare('SELECT 1 FROM streams WHERE name = ? LIMIT 1');
  const parts = [...new Set([...stored.keys(), ...wanted.keys()])];
  const foundations = [
    'core',
    ...VIEWS_BEHIND_SUBJECTS.map(({ name }) => viewPart(name)),
    ...parts.filter((part) => part.startsWith(streamOfType('')) && hasEntries.get(part)),
  ];
  if (foundations.some(differs)) return false;

  db.transaction(() => {
    for (const part of parts.filter(differs)) {
      db.prepare('DELETE FROM shapes WHERE part = ?').run(part);
      if (part.startsWith(viewPart('')))
        db.exec(`DROP TABLE IF EXISTS ${tableOf(part.slice(viewPart('').length))}`);
    }
    recordShapes(db, shapes);
    for (const { view } of VIEWS_BY_EXPORT.filter((each) => differs(viewPart(each.view.name)))) {
      db.exec(schemaOfView(view));
      db.prepare('UPDATE shapes SET rebuilt_to = 0 WHERE part = ?').run(viewPart(view.name));
    }
    db.exec("UPDATE checkpoint SET fingerprint = 'being upgraded'");
  })();
  return true;
}
