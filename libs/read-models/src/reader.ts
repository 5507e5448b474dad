import { readCheckpoint } from '@seisan/journal';
import {
  type Caller,
  isBusinessDay,
  type IsoDate,
  known,
  OWN_RULE,
  reject,
  unavailable,
} from '@seisan/kernel';
import Database from 'better-sqlite3';
import { LISTS } from './catalogue';
import { readCursor, writeCursor } from './cursor';
import { keptViewsFor } from './kept-views';
import { closedDays, closures } from './lists/house/ledger';
import { calendarChanges } from './lists/house/market-data';
import { accounts, participants } from './lists/house/membership';
import type { Filters } from './tables/rows';
import { viewsBeingRebuilt } from './tables/shapes';
import { Tables, ViewBeingRebuilt } from './tables/tables';

export interface ListQuery {
  readonly list: string;
  readonly caller: Caller;
  readonly filters: Filters;
  readonly limit: number;
  readonly cursor?: string;
  /** A position, or a business date that has ended. */
  readonly asOf?: number | IsoDate;
  /** While a view is being rebuilt, an earlier release's rows will do if they reach this position. Otherwise none will. */
  readonly keptRowsFrom?: number;
}

export interface Page<Item = object> {
  readonly items: Item[];
  /** The cursor for the next page, or `null` on the last. */
  readonly next: string | null;
  /** The items are as they stood after the event at this position. */
  readonly position: number;
  /** The items are an earlier release's, and will not move on from that position until the list has been rebuilt. */
  readonly rebuilding?: true;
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
      try {
        return this.page(query);
      } catch (error) {
        if (!(error instanceof ViewBeingRebuilt)) throw error;
        // A reader of its own, so that nothing worked out from the kept rows is remembered.
        return new Reader(this.tables.db).pageOfKeptRows(query, error);
      }
    })();
  }

  close(): void {
    this.tables.db.close();
  }

  /** Every table keeps its past, so the whole answer is as of the position at which the kept rows stand. */
  private pageOfKeptRows(query: ListQuery, refusal: ViewBeingRebuilt): Page {
    const { list, cursor, filters: given, asOf, keptRowsFrom } = query;
    const pinned = cursor === undefined ? undefined : readCursor(known(LISTS.get(list), list), cursor, given);
    const kept = keptViewsFor(this.tables.db, list, pinned?.filters ?? given);
    if (keptRowsFrom === undefined || !kept.has(refusal.view)) throw refusal;
    this.tables.rebuilding = viewsBeingRebuilt(this.tables.db);
    this.tables.kept = new Set(kept.keys());
    const keptAt = Math.min(...kept.values());
    const point = pinned?.position ?? asOf;
    // The kept days cannot say that a later one has not closed.
    if (typeof point === 'string' && kept.has(closedDays.name) && this.endOfDay(point) === undefined)
      throw refusal;
    const position = point === undefined ? Math.max(keptAt, keptRowsFrom) : this.positionOf(point);
    if (position > keptAt) {
      const detail = `${refusal.message} Until then it can be read as it stood at position ${keptAt}, and no later.`;
      throw unavailable('read-models-unavailable', detail);
    }
    return { ...this.page({ ...query, asOf: position }), rebuilding: true };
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
    if (typeof asOf === 'string') {
      const position = this.endOfDay(asOf);
      if (position !== undefined) return position;
      const detail = `${asOf} is not a business day that this ledger has closed.`;
      throw reject('as-of-unanswerable', OWN_RULE, detail, { asOf });
    }
    if (asOf !== undefined && asOf > latest) {
      throw reject('as-of-unanswerable', OWN_RULE, `The books reach position ${latest}.`, { asOf, latest });
    }
    return asOf ?? latest;
  }

  private endOfDay(date: IsoDate): number | undefined {
    const published = this.tables.rowsOf(calendarChanges).get(date);
    const isOpenDay = (published?.open ?? isBusinessDay(date)) && !this.tables.rowsOf(closures).get(date);
    const ended = this.tables
      .rowsOf(closedDays)
      .where({})
      .find((day) => day.date === date || (isOpenDay && day.date < date && date < day.nextDate));
    return ended?.position;
  }
}
