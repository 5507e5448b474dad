import { eventsOf, openCommit, type OpenedCommit, type RecordedEvent } from '@seisan/journal';
import { known } from '@seisan/kernel';
import type { Database } from 'better-sqlite3';
import { CommitCopies, COMMITS_SCHEMA } from './commit-copies';
import { type Entry, Runs, runsSchema } from './runs';
import { shelfOf, Shelves } from './shelves';
import { TRADE_INDEX_SCHEMA, TradeIndex } from './trade-index';

export const STREAMS_SCHEMA = `
  ${COMMITS_SCHEMA}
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
/** A copy of the journal's commits, and for each named stream the positions of its events. */
export class Streams {
  readonly commits: CommitCopies;
  private readonly logs: Runs;
  private readonly trades: TradeIndex;
  private readonly shelves: Shelves;
  /** The commit last read, in which the next event wanted is likely to be. */
  private opened: OpenedCommit | undefined;

  constructor(db: Database) {
    this.logs = new Runs(db, 'streams');
    this.trades = new TradeIndex(db);
    this.shelves = new Shelves(this.logs);
    this.commits = new CommitCopies(db);
  }

  add(stream: string, position: number): void {
    if (stream.startsWith(TRADE)) this.trades.add(stream.slice(TRADE.length), position);
    else if (OWN_LOG.test(stream)) this.logs.endOf(stream).add(position, '');
    else this.shelves.add(stream, position);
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
      this.opened = openCommit(known(this.commits.holding(position), `the commit of event ${position}`));
    }
    return known(eventsOf(this.opened, (wanted) => wanted === position).next().value, `event ${position}`);
  }

  private seeker(stream: string, upTo: number): Seeker {
    if (stream.startsWith(TRADE)) {
      const positions = this.trades.positionsOf(stream.slice(TRADE.length), upTo);
      return (position) => positions.find((each) => each >= position) ?? END;
    }
    const [log, mark] = OWN_LOG.test(stream) ? [stream, ''] : shelfOf(stream);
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
