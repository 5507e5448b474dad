import type { Database, Statement } from 'better-sqlite3';

export const TRADE_INDEX_SCHEMA = `
  CREATE TABLE trade_index (
    volume INTEGER, id TEXT, position INTEGER, PRIMARY KEY (volume, id, position)
  ) WITHOUT ROWID;`;

/** A write scatters over one volume at most, however long the history. A search looks once into each. */
const ENTRIES_PER_VOLUME = 1_000_000;

/** For each trade id, the positions of the events that name it. */
export class TradeIndex {
  /** A block's ids share one position. */
  private unwritten: [position: number, ids: string[]][] = [];
  /** The volume that is being filled. It is read at the first write, since a reader makes none. */
  private open?: { volume: number; entries: number };
  private readonly insert: Statement<[number, string]>;
  private readonly selectLastVolume: Statement<[], number | null>;
  private readonly selectPositions: Statement<[number, string, number], number>;

  constructor(private readonly db: Database) {
    this.insert = db.prepare(
      `INSERT OR IGNORE INTO trade_index SELECT ?, id.value, event.value ->> 0
       FROM jsonb_each(?) AS event, jsonb_each(event.value, '$[1]') AS id`,
    );
    this.selectLastVolume = db.prepare<[], number | null>('SELECT max(volume) FROM trade_index').pluck();
    this.selectPositions = db
      .prepare<[number, string, number], number>(
        'SELECT position FROM trade_index WHERE volume = ? AND id = ? AND position <= ? ORDER BY position',
      )
      .pluck();
  }

  get isEmpty(): boolean {
    return this.selectLastVolume.get() === null;
  }

  add(id: string, position: number): void {
    this.open ??= this.lastVolume();
    if (this.open.entries === ENTRIES_PER_VOLUME) {
      this.flush();
      this.open = { volume: this.open.volume + 1, entries: 0 };
    }
    this.open.entries++;
    const latest = this.unwritten.at(-1);
    if (latest?.[0] === position) latest[1].push(id);
    else this.unwritten.push([position, [id]]);
  }

  flush(): void {
    if (this.open && this.unwritten.length > 0)
      this.insert.run(this.open.volume, JSON.stringify(this.unwritten));
    this.unwritten = [];
  }

  /** In order. */
  positionsOf(id: string, upTo: number): number[] {
    const volumes = (this.selectLastVolume.get() ?? -1) + 1;
    return Array.from({ length: volumes }, (_, volume) => this.selectPositions.all(volume, id, upTo)).flat();
  }

  private lastVolume(): { volume: number; entries: number } {
    const volume = this.selectLastVolume.get() ?? 0;
    const count = this.db.prepare<[number], number>('SELECT count(*) FROM trade_index WHERE volume = ?');
    return { volume, entries: count.pluck().get(volume) ?? 0 };
  }
}
