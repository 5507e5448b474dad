import Database from 'better-sqlite3';
import { VIEWS } from './catalogue';
import { tableOf } from './tables/rows';
import { entriesIn } from './tables/runs';

export interface Difference {
  readonly table: string;
  readonly key: string;
  readonly position: number;
}

/**
 * Each table's rows as `key`, `position` and the rest. Movements and streams are stored in runs whose lengths
 * depend on how commits happened to arrive, so they are spelt out an entry at a time, each with whether its
 * run's `last` bears it out, and counted, since an event may make the same entry twice.
 */
const CONTENTS: readonly (readonly [table: string, select: (schema: string) => string])[] = [
  ['commits', (schema) => `SELECT '' AS key, last AS position, bytes FROM ${schema}.commits`],
  ['statements', (schema) => `SELECT owner AS key, position, lines FROM ${schema}.statements`],
  ['trade_index', (schema) => `SELECT id AS key, position FROM ${schema}.trade_index`],
  ...['movements', 'streams'].map((table) => {
    const select = (schema: string): string => `
      SELECT name AS key, position, text, min(is_sound), count(*)
      FROM ${schema}.${table}, entries_of(lines, last) GROUP BY name, position, text`;
    return [table, select] as const;
  }),
  ...VIEWS.map((view) => {
    const columns = 'key, since AS position, until, owner, other_owner, item';
    return [view.name, (schema: string) => `SELECT ${columns} FROM ${schema}.${tableOf(view.name)}`] as const;
  }),
];

function* entriesOf(
  lines: unknown,
  last: unknown,
): Generator<[position: number, text: string, isSound: number]> {
  const entries = entriesIn(String(lines));
  for (const [index, [position, text]] of entries.entries()) {
    const next = entries[index + 1];
    yield [position || 0, text, Number(next ? position <= next[0] : position === last)];
  }
}

/** The earliest row that is in one of two files of read models and not in the other. */
export function firstDifference(file: string, otherFile: string): Difference | undefined {
  const db = new Database(file, { readonly: true });
  try {
    db.prepare('ATTACH ? AS other').run(otherFile);
    db.table('entries_of', {
      columns: ['position', 'text', 'is_sound'],
      parameters: ['run', 'run_end'],
      rows: entriesOf,
    });
    return CONTENTS.flatMap(([table, select]) => {
      const only = (one: string, other: string): string =>
        `SELECT key, position FROM (SELECT * FROM (${select(one)}) EXCEPT SELECT * FROM (${select(other)}))`;
      const sql = `${only('main', 'other')} UNION ALL ${only('other', 'main')} ORDER BY position LIMIT 1`;
      const row = db.prepare<[], Omit<Difference, 'table'>>(sql).get();
      return row ? [{ table, ...row }] : [];
    }).sort((a, b) => a.position - b.position)[0];
  } finally {
    db.close();
  }
}
