import { join } from 'node:path';
import Database from 'better-sqlite3';

/** Rows a second: bare inserts of 300 bytes, 1,000 a transaction, as durable as the journal. */
export function sqliteBaseline(directory: string, rows: number): number {
  const db = new Database(join(directory, 'baseline.db'));
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  db.exec('CREATE TABLE rows (position INTEGER PRIMARY KEY, body TEXT NOT NULL)');
  const insert = db.prepare('INSERT INTO rows VALUES (?, ?)');
  const insertThousand = db.transaction((first: number) => {
    for (let row = first; row < first + 1000; row++) insert.run(row, String(row).padEnd(300, '.'));
  });
  const started = performance.now();
  for (let first = 0; first < rows; first += 1000) insertThousand(first);
  const seconds = (performance.now() - started) / 1000;
  db.close();
  return rows / seconds;
}
