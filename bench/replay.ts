import { rmSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { freshProjector, verify } from '@seisan/audit';
import { type JournalStore, withJournal } from '@seisan/journal';
import { perSecond, report, timed } from './figures';
import { novationRate } from './novation';
import { withLedger } from './served-ledger';

const TRADES = 500_000;

/** Reads every commit and parses every line, and nothing else. */
function readAndParse(file: string): void {
  const db = new Database(file, { readonly: true });
  for (const bytes of db.prepare<[], Buffer>('SELECT bytes FROM commits ORDER BY first').pluck().iterate()) {
    for (const line of bytes.toString().split('\n')) JSON.parse(line);
  }
  db.close();
}

async function rebuildReadModels(journal: JournalStore, file: string): Promise<void> {
  const projector = await freshProjector(file);
  for await (const page of journal.read(0)) projector.project(page);
  projector.close();
  rmSync(file);
}

async function verifyWhole(journal: JournalStore): Promise<void> {
  const verdict = await verify(journal.read(0));
  if (!verdict.ok) throw new Error(verdict.problem);
}

export async function replay(directory: string): Promise<void> {
  const data = join(directory, 'ledger');
  await withLedger(data, {}, (ledger) => novationRate(ledger, TRADES));
  const file = join(data, 'journal.db');
  const rateOf = async (work: (journal: JournalStore) => Promise<void>): Promise<number> =>
    TRADES / (await timed(() => withJournal({ file }, 'read', work)));

  readAndParse(file);
  const baseline = TRADES / (await timed(() => readAndParse(file)));
  report('replay and verify', perSecond, await rateOf(verifyWhole), baseline);
  const rebuilt = await rateOf((journal) => rebuildReadModels(journal, join(directory, 'read-models.db')));
  report('  rebuilding the read models', perSecond, rebuilt, baseline);
}
