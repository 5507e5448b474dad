import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import { VIEWS } from './catalogue';
import { unpacked } from './tables/commit-copies';
import { tableOf } from './tables/rows';
import { entriesIn } from './tables/runs';

export interface Difference {
  readonly table: string;
  readonly key: string;
  readonly position: number;
}

interface Part {
  readonly name: string;
  /** A quick test. It may fail for two files that hold the same, but never passes two that do not. */
  isPlainlySame(db: Database.Database): boolean;
  /** Its rows as `key`, `position` and the rest. Comparing these is exact and slow. */
  rowsIn(schema: string): string;
}

/** A table that any replay fills alike, row for row. `unique` and `others` are all its columns. */
function plain(name: string, table: string, unique: string, others: string, rows: string): Part {
  const alike = (columns: string, operator: string): string[] =>
    (columns.match(/\w+/g) ?? []).map((column) => `one.${column} ${operator} two.${column}`);
  const matches = [...alike(unique, '='), ...alike(others, 'IS')].join(' AND ');
  const sql = `
    SELECT count(*) = (SELECT count(*) FROM other.${table})
      AND count(*) = (SELECT count(*) FROM main.${table} AS one CROSS JOIN other.${table} AS two ON ${matches})
    FROM main.${table}`;
  return {
    name,
    isPlainlySame: (db) => db.prepare(sql).pluck().get() === 1,
    rowsIn: (schema) => `SELECT ${rows} FROM ${schema}.${table}`,
  };
}

const NEWLINE = 0x0a;

/** Of every log's entries, wherever its runs are cut. Nothing if a run's `last` is not that of its last entry. */
function digestOf(db: Database.Database, table: string): string | undefined {
  const digest = createHash('sha256');
  const select = db.prepare<[], { name: string; last: number; lines: Buffer }>(
    `SELECT name, last, CAST(lines AS BLOB) AS lines FROM ${table} ORDER BY name, last`,
  );
  let log: string | undefined;
  for (const { name, last, lines } of select.iterate()) {
    const lastLine = lines.toString('latin1', lines.lastIndexOf(NEWLINE, -2) + 1);
    if (!lastLine.startsWith(`${last} `) || !lastLine.endsWith('\n') || lines.includes(0)) return undefined;
    if (name !== log) digest.update(`\0${JSON.stringify((log = name))}`);
    digest.update(lines);
  }
  return digest.digest('hex');
}

/**
 * Logs are stored in runs whose lengths depend on how commits happened to arrive. So they are spelt out an entry at a
 * time, each with whether its run's `last` bears it out, and counted, since an event may make the same entry twice.
 */
function logs(table: string): Part[] {
  const runs: Part = {
    name: table,
    isPlainlySame(db) {
      const digest = digestOf(db, `main.${table}`);
      return digest !== undefined && digest === digestOf(db, `other.${table}`);
    },
    rowsIn: (schema) => `
      SELECT name AS key, position, text, min(is_sound), count(*)
      FROM ${schema}.${table}, entries_of(lines, last) GROUP BY name, position, text`,
  };
  const [chapters, keys, chapter] = [
    `${table}_chapters`,
    `${table}_keys`,
    'name AS key, last AS position, level',
  ];
  return [
    runs,
    plain(chapters, chapters, 'name level last', 'after size', `${chapter}, after, size`),
    plain(keys, keys, 'name level last greatest', 'keys', `${chapter}, greatest, keys`),
  ];
}

const PARTS: readonly Part[] = [
  // Another version of Node.js may compress a commit differently.
  plain(
    'commits',
    'commits',
    'last',
    'is_packed bytes',
    "'' AS key, last AS position, digest_of(is_packed, bytes)",
  ),
  plain('statements', 'statements', 'owner position', 'lines', 'owner AS key, position, lines'),
  plain('trade_index', 'trade_index', 'volume id position', '', 'id AS key, position'),
  ...['movements', 'streams'].flatMap(logs),
  ...VIEWS.map(({ name }) => {
    const rows = 'key, since AS position, until, owner, other_owner, item';
    return plain(name, tableOf(name), 'key until', 'since owner other_owner item', rows);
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

function digestOfCommit(isPacked: unknown, bytes: unknown): string {
  try {
    return createHash('sha256')
      .update(unpacked(isPacked, bytes as Uint8Array))
      .digest('hex');
  } catch {
    return 'unreadable';
  }
}

/** The earliest row that is in one of two files of read models and not in the other. */
export function firstDifference(file: string, otherFile: string): Difference | undefined {
  const db = new Database(file, { readonly: true });
  try {
    db.prepare('ATTACH ? AS other').run(otherFile);
    db.function('digest_of', digestOfCommit);
    db.table('entries_of', {
      columns: ['position', 'text', 'is_sound'],
      parameters: ['run', 'run_end'],
      rows: entriesOf,
    });
    return PARTS.filter((part) => !part.isPlainlySame(db))
      .flatMap((part) => {
        const only = (one: string, other: string): string =>
          `SELECT key, position FROM (SELECT * FROM (${part.rowsIn(one)}) EXCEPT SELECT * FROM (${part.rowsIn(other)}))`;
        const sql = `${only('main', 'other')} UNION ALL ${only('other', 'main')} ORDER BY position LIMIT 1`;
        const row = db.prepare<[], Omit<Difference, 'table'>>(sql).get();
        return row ? [{ table: part.name, ...row }] : [];
      })
      .sort((a, b) => a.position - b.position)[0];
  } finally {
    db.close();
  }
}
