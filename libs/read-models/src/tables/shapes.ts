import type { Database } from 'better-sqlite3';

/**
 * The shape of each part of the read models. A view that is being rebuilt also has how far it has got. A view's form is
 * the fields of its last whole rows and, if those are an earlier release's, the position at which they were kept.
 */
export const SHAPES_SCHEMA = `
  CREATE TABLE shapes (part TEXT PRIMARY KEY, shape TEXT NOT NULL, rebuilt_to INTEGER);
  CREATE TABLE view_forms (name TEXT PRIMARY KEY, form TEXT NOT NULL, kept_at INTEGER);`;

export const keptNameOf = (view: string): string => `${view}@kept`;

export const viewPart = (name: string): string => `view:${name}`;

export function storedShape(db: Database, part: string): string | undefined {
  return db.prepare<[string], string>('SELECT shape FROM shapes WHERE part = ?').pluck().get(part);
}

/** By name, the position up to which each has been rebuilt. */
export function viewsBeingRebuilt(db: Database): Map<string, number> {
  const sql = "SELECT substr(part, length('view:') + 1), rebuilt_to FROM shapes WHERE rebuilt_to IS NOT NULL";
  return new Map(db.prepare<[], [string, number]>(sql).raw().all());
}
