import { existsSync, renameSync, rmSync } from 'node:fs';
import { hasSqliteCode, type JournalStore } from '@seisan/journal';
import Database from 'better-sqlite3';
import { Projector } from './projector';
import { type Shapes, viewsToRebuild } from './upgrade';

const REBUILD_SPELL_MS = 1000;

/** How many views of a file this release would rebuild: `Infinity` if it could keep nothing. The file may be in use. */
export function staleViewsIn(file: string, shapes: Shapes): number {
  let db: Database.Database | undefined;
  try {
    db = new Database(file, { readonly: true });
    return viewsToRebuild(db, shapes)?.length ?? Infinity;
  } catch (error) {
    if (hasSqliteCode(error, 'SQLITE_ERROR', 'SQLITE_CORRUPT', 'SQLITE_NOTADB')) return Infinity;
    throw error;
  } finally {
    db?.close();
  }
}

/** The copy appears whole or not at all. It is made in one step, or each write to the source would restart it. */
async function copy(source: string, file: string): Promise<void> {
  const draft = `${file}.partial`;
  rmSync(draft, { force: true });
  const db = new Database(source, { readonly: true });
  try {
    await db.backup(draft, { progress: ({ totalPages }) => 2 * totalPages });
  } finally {
    db.close();
  }
  renameSync(draft, file);
}

/**
 * Makes this release's read models in a file of their own, up to the journal's end. It goes on with that file if it is
 * there, and otherwise starts from a copy of `source`, of which it rebuilds only what differs.
 */
export async function prepareReadModels(
  file: string,
  source: string | undefined,
  shapes: Shapes,
  journal: JournalStore,
): Promise<void> {
  if (source !== undefined && !existsSync(file)) await copy(source, file);
  const projector = await Projector.open(file, shapes, journal);
  try {
    while (projector.rebuilding.length > 0) projector.rebuildFor(REBUILD_SPELL_MS);
    for await (const commits of journal.read(projector.position)) projector.project(commits);
  } finally {
    projector.close();
  }
}
