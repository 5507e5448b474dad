import { readCheckpoint } from '@seisan/journal';
import { type Caller, isBusinessDay, type IsoDate, known, OWN_RULE, reject } from '@seisan/kernel';
import Database from 'better-sqlite3';
import { LISTS } from './catalogue';
import { readCursor, writeCursor } from './cursor';
import { closedDays, closures } from './lists/house/ledger';
import { calendarChanges } from './lists/house/market-data';
import { accounts, participants } from './lists/house/membership';
import type { Filters } from './tables/rows';
import { viewsBeingRebuilt } from './tables/shapes';
import { Tables } from './tables/tables';

export interface ListQuery {
  readonly list: string;
  readonly caller: Caller;
  readonly filters: Filters;
  readonly limit: number;
  readonly cursor?: string;
  /** A position, or a business date that has ended. */
  readonly asOf?: number | IsoDate;
}

export interface Page<Item = object> {
  readonly items: Item[];
  /** The cursor for the next page, or `null` on the last. */
  readonly next: string | null;
  /** The items are as they stood after the event at this position. */
  readonly position: number;
}

/** A page ends early at about this size, so that a page of large events stays a size that can be sent. */
const MAX_PAGE_BYTES = 8 * 1024 * 1024;

/** Answers queries from the read models. Refusals are thrown. */
export class Reader {
  private readonly tables: Tables;

  /** Takes a file's name, or a connection that is already open. */
  constructor(source: string | Database.Database) {
    this.tables = new Tables(typeof source === 'string' ? new Database(source, { readonly: true }) : source);
  }

  list(query: ListQuery): Page {
    return this.tables.db.transaction(() => {
      this.tables.rebuilding = viewsBeingRebuilt(this.tables.db);
      return this.page(query);
    })();
  }

  close(): void {
    this.tables.db.close();
  }

  private page({
    list: name,
    caller: { participant },
    filters: given,
    limit,
    cursor,
    asOf,
  }: ListQuery): Page {
    const list = known(LISTS.get(name), name);
    const {
      position: pinned,
      filters,
      after,
    } = cursor === undefined
      ? { position: undefined, filters: given, after: '' }
      : readCursor(list, cursor, given);
    const position = this.positionOf(pinned ?? asOf);
    const owned = participant === undefined ? undefined : this.idsOwnedBy(participant, position);
    const selection = { filters, asOf: position, after, participant, owned };

    const items: object[] = [];
    let lastKey = after;
    let bytes = 0;
    for (const [key, item] of list.select(this.tables, selection)) {
      if (items.length === limit || bytes > MAX_PAGE_BYTES) {
        return { items, next: writeCursor(list, { position, filters, after: lastKey }), position };
      }
      items.push(item);
      lastKey = key;
      bytes += JSON.stringify(item).length;
    }
    return { items, next: null, position };
  }

  /** Accounts change hands, and a reader sees a moment through those that it held at that moment. */
  private idsOwnedBy(participant: string, asOf: number): Set<string> {
    const selection = { filters: {}, asOf, after: '', owned: new Set([participant]) };
    const rows = [
      ...this.tables.rowsOf(accounts).select(selection),
      ...this.tables.rowsOf(participants).select(selection),
    ];
    return new Set([participant, ...rows.map(([id]) => id)]);
  }

  private positionOf(asOf: number | IsoDate | undefined): number {
    const latest = readCheckpoint(this.tables.db)?.position ?? 0;
    if (typeof asOf === 'string') return this.endOfDay(asOf);
    if (asOf !== undefined && asOf > latest) {
      throw reject('as-of-unanswerable', OWN_RULE, `The books reach position ${latest}.`, { asOf, latest });
    }
    return asOf ?? latest;
  }

  private endOfDay(date: IsoDate): number {
    const published = this.tables.rowsOf(calendarChanges).get(date);
    const isOpenDay = (published?.open ?? isBusinessDay(date)) && !this.tables.rowsOf(closures).get(date);
    const ended = this.tables
      .rowsOf(closedDays)
      .where({})
      .find((day) => day.date === date || (isOpenDay && day.date < date && date < day.nextDate));
    if (ended) return ended.position;
    const detail = `${date} is not a business day that this ledger has closed.`;
    throw reject('as-of-unanswerable', OWN_RULE, detail, { asOf: date });
  }
}
