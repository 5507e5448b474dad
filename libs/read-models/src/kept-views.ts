import { randomUUID } from 'node:crypto';
import { readCheckpoint } from '@seisan/journal';
import { type FieldDefinition, fieldsOf } from '@seisan/kernel';
import type { Database } from 'better-sqlite3';
import { schemaOfView, VIEWS } from './catalogue';
import { type Filters, tableOf } from './tables/rows';
import { keptNameOf, viewsBeingRebuilt } from './tables/shapes';
import type { View } from './view';

// While an upgrade rebuilds a view, the earlier release's rows stay beside it and answer for it. Nothing can keep
// them current, since the code that did so has gone, so they stand at the position that they had reached.

/** By field: its type, and whether it is always there. */
type Form = Readonly<Record<string, string>>;

interface FormRow {
  readonly name: string;
  readonly form: string;
  readonly keptAt: number | null;
}

const FORM_ROWS = 'SELECT name, form, kept_at AS keptAt FROM view_forms';

/** How many rows at each end of a view are checked for a change in how its keys and owners are worked out. */
const SAMPLE_ROWS = 1000;

function typeOf({ type, required }: FieldDefinition): string {
  const isWording = (key: string, value: unknown): boolean =>
    ['description', 'example'].includes(key) && typeof value === 'string';
  return JSON.stringify([required, type.schema], (key, value: unknown) =>
    isWording(key, value) ? undefined : value,
  );
}

const formOf = (view: View): Form =>
  Object.fromEntries(fieldsOf(view.item).map((field) => [field.name, typeOf(field)]));

/** The view may have gained optional fields, and must be otherwise the same. */
function fits(view: View, old: Form): boolean {
  const form = formOf(view);
  return (
    Object.entries(old).every(([name, type]) => form[name] === type) &&
    fieldsOf(view.item).every(({ name, required }) => !required || name in old)
  );
}

/** Cursors go by keys, and what a participant sees goes by owners. */
function isFiledAlike(db: Database, view: View): boolean {
  const rows = ['ASC', 'DESC'].flatMap((direction) =>
    db
      .prepare<[], [string, string | null, string | null, string]>(
        `SELECT key, owner, other_owner, item FROM ${tableOf(keptNameOf(view.name))}
         ORDER BY key ${direction} LIMIT ${SAMPLE_ROWS}`,
      )
      .raw()
      .all(),
  );
  return rows.every(([key, owner, otherOwner, text]) => {
    const item = JSON.parse(text) as object;
    const [first = null, second = null] = view.ownersOf?.(item) ?? [];
    return view.keyOf(item) === key && first === owner && second === otherOwner;
  });
}

function dropKept(db: Database, name: string): void {
  db.exec(`DROP TABLE IF EXISTS ${tableOf(keptNameOf(name))}`);
  db.prepare('DELETE FROM view_forms WHERE name = ?').run(name);
}

/** For a view that this release does not have. */
export function dropView(db: Database, name: string): void {
  db.exec(`DROP TABLE IF EXISTS ${tableOf(name)}`);
  dropKept(db, name);
}

/** Gives the view an empty table, and keeps its last whole rows if this release can read them. */
export function emptyView(db: Database, view: View): void {
  const { name } = view;
  const old = db.prepare<[string], FormRow>(`${FORM_ROWS} WHERE name = ?`).get(name);
  if (old?.keptAt === null) {
    db.exec(`ALTER TABLE ${tableOf(name)} RENAME TO ${tableOf(keptNameOf(name))}`);
    db.prepare('UPDATE view_forms SET kept_at = ? WHERE name = ?').run(
      readCheckpoint(db)?.position ?? 0,
      name,
    );
  } else {
    db.exec(`DROP TABLE IF EXISTS ${tableOf(name)}`);
  }
  if (!old || !fits(view, JSON.parse(old.form) as Form) || !isFiledAlike(db, view)) dropKept(db, name);
  // Indexes keep their names when their table is renamed, so the new ones are made under another.
  const draft = `${name}@${randomUUID().slice(0, 8)}`;
  db.exec(schemaOfView({ ...view, name: draft }));
  db.exec(`ALTER TABLE ${tableOf(draft)} RENAME TO ${tableOf(name)}`);
}

/** The view is whole, so its kept rows go. Call it in the transaction that makes it so. */
export function releaseKeptRows(db: Database, view: View): void {
  dropKept(db, view.name);
  recordForm(db, view);
}

/** So that the next release can tell whether it can read these rows. */
export function recordForms(db: Database): void {
  const unfinished = viewsBeingRebuilt(db);
  for (const view of VIEWS) if (!unfinished.has(view.name)) recordForm(db, view);
}

function recordForm(db: Database, view: View): void {
  db.prepare('INSERT OR REPLACE INTO view_forms VALUES (?, ?, NULL)').run(
    view.name,
    JSON.stringify(formOf(view)),
  );
}

/**
 * The views whose kept rows will do for a query, each with the position at which they stand. Rows that lack a new
 * field do only for their own list, and only if it is narrowed by fields that they have.
 */
export function keptViewsFor(db: Database, list: string, filters: Filters): Map<string, number> {
  const rows = db.prepare<[], FormRow>(`${FORM_ROWS} WHERE kept_at IS NOT NULL`).all();
  const asked = Object.keys(filters).filter((name) => filters[name] !== undefined);
  const willDo = ({ name, form }: FormRow): boolean => {
    const old = JSON.parse(form) as Form;
    const view = VIEWS.find((each) => each.name === name);
    if (view && fieldsOf(view.item).every((field) => field.name in old)) return true;
    return name === list && asked.every((field) => field in old);
  };
  return new Map(rows.filter(willDo).map(({ name, keptAt }) => [name, keptAt ?? 0]));
}
