import {
  eventsOf,
  openCommit,
  type OpenedCommit,
  type RecordedEvent,
  type StoredCommit,
} from '@seisan/journal';
import { known } from '@seisan/kernel';
import type { Database, Statement } from 'better-sqlite3';
import { type Entry, Runs, runsSchema } from './runs';
import { TRADE_INDEX_SCHEMA, TradeIndex } from './trade-index';

export const STREAMS_SCHEMA = `
  CREATE TABLE commits (last INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
  ${runsSchema('streams')}
  ${TRADE_INDEX_SCHEMA}`;

/** Gives the first position, at or after the one asked for, that it holds. Asked in rising order. */
type Seeker = (position: number) => number;

const END = Infinity;

/** Over this many positions, it is quicker to look a log up again than to read on in it. */
const FAR = 10_000;

/** Streams that are few and long have a log each, and trades an index. Instruments and the like share their kind's shelves. */
const OWN_LOG = /^(?:#|account:|participant:)/;
const TRADE = 'trade:';
const SHELVES = 128;

function shelfNumberOf(id: string): number {
  let hash = 0;
  for (let place = 0; place < id.length; place++) hash = (Math.imul(hash, 31) + id.charCodeAt(place)) | 0;
  return (Math.imul(hash, 0x9e3779b1) >>> 16) % SHELVES;
}

/** The log that holds a stream, and the text that marks its entries there. */
function homeOf(stream: string): [log: string, mark: string] {
  if (OWN_LOG.test(stream)) return [stream, ''];
  const colon = stream.indexOf(':') + 1;
  const id = stream.slice(colon);
  return [`${stream.slice(0, colon)}${shelfNumberOf(id)}`, id];
}

/** A copy of the journal's commits, and for each named stream the positions of its events. */
export class Streams {
  private readonly logs: Runs;
  private readonly trades: TradeIndex;
  private readonly insertCommit: Statement<[number, Uint8Array]>;
  private readonly selectCommit: Statement<[number], { bytes: Uint8Array }>;
  /** The commit last read, in which the next event wanted is likely to be. */
  private opened: OpenedCommit | undefined;

  constructor(db: Database) {
    this.logs = new Runs(db, 'streams');
    this.trades = new TradeIndex(db);
    this.insertCommit = db.prepare('INSERT INTO commits VALUES (?, ?)');
    this.selectCommit = db.prepare('SELECT bytes FROM commits WHERE last >= ? ORDER BY last LIMIT 1');
  }

  addCommit({ last, bytes }: StoredCommit): void {
    this.insertCommit.run(last, bytes);
  }

  add(stream: string, position: number): void {
    if (stream.startsWith(TRADE)) {
      this.trades.add(stream.slice(TRADE.length), position);
      return;
    }
    const [log, mark] = homeOf(stream);
    const line = this.logs.endOf(log).begin(position);
    line.addWord(mark);
    line.endLine();
  }

  flush(): void {
    this.logs.flush();
    this.trades.flush();
  }

  /** The kinds of subject there are: what stands before the colon in streams' names. */
  *kinds(): Generator<string> {
    if (!this.trades.isEmpty) yield 'trade';
    for (let [name] = this.logs.names('a'); name !== undefined;) {
      const kind = name.slice(0, name.indexOf(':'));
      yield kind;
      [name] = this.logs.names(`${kind};`);
    }
  }

  /** The events from one position to another that are, for every group, in at least one of its streams. */
  *events(groups: readonly (readonly string[])[], from: number, to: number): Generator<RecordedEvent> {
    const seekers = groups.map((streams) => streams.map((stream) => this.seeker(stream, to)));
    for (let position = from; position <= to;) {
      const next = Math.max(
        position,
        ...seekers.map((group) => Math.min(...group.map((seek) => seek(position)))),
      );
      if (next > position) {
        position = next;
        continue;
      }
      yield this.eventAt(position++);
    }
  }

  eventAt(position: number): RecordedEvent {
    if (!this.opened?.lines[position - this.opened.header.first]) {
      this.opened = openCommit(known(this.selectCommit.get(position), `the commit of event ${position}`));
    }
    return known(eventsOf(this.opened, (wanted) => wanted === position).next().value, `event ${position}`);
  }

  private seeker(stream: string, upTo: number): Seeker {
    if (stream.startsWith(TRADE)) {
      const positions = this.trades.positionsOf(stream.slice(TRADE.length), upTo);
      return (position) => positions.find((each) => each >= position) ?? END;
    }
    const [log, mark] = homeOf(stream);
    let entries: Iterator<Entry, undefined> | undefined;
    let found = 0;
    return (position) => {
      if (position - found > FAR) entries = undefined;
      while (found < position) {
        entries ??= this.logs.entries(log, position - 1, upTo, mark);
        const [next, text] = entries.next().value ?? [END, mark];
        if (text === mark) found = next;
      }
      return found;
    };
  }
}
