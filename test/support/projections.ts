import { DerivedDatabase, type JournalStore } from '@seisan/journal';
import { type ListQuery, Projector, Reader } from '@seisan/read-models';
import { SCHEMA } from '../../libs/read-models/src/catalogue';
import { atEnd } from './scratch';

/** Making the tables takes longer than most tests do, so a database is rolled back to empty and lent again. */
const empty: DerivedDatabase[] = [];

async function emptyDatabase(journal: JournalStore) {
  const derived = await DerivedDatabase.open(
    { file: ':memory:', fingerprint: 'test', schema: SCHEMA },
    journal,
  );
  atEnd(() => derived.db.close());
  return derived;
}

/** The real projector and reader of one journal, on a database in memory. */
export class Projections {
  private readonly projector: Projector;
  private readonly reader: Reader;

  private constructor(
    private readonly journal: JournalStore,
    private readonly derived: DerivedDatabase,
  ) {
    derived.db.exec('BEGIN');
    this.projector = new Projector(derived);
    this.reader = new Reader(derived.db);
  }

  static async of(journal: JournalStore) {
    return new Projections(journal, empty.pop() ?? (await emptyDatabase(journal)));
  }

  /** Catches up with the journal first. */
  async list(query: ListQuery) {
    for await (const page of this.journal.read(this.projector.position)) this.projector.project(page);
    return this.reader.list(query);
  }

  release() {
    if (!this.derived.db.open) return;
    this.derived.db.exec('ROLLBACK');
    empty.push(this.derived);
  }
}
