import type { Decimal, IsoDate } from '@seisan/kernel';
import type { RecentDays } from '../../../house/day/recent-days';
import type { Side } from '../../../house/trades/sides';
import type { Declarations, Lots } from '../state';
import { Series } from '../terms';

/** A future's latest marks. */
export interface Marks {
  /** The day whose price they were at. A month that awaits delivery is marked at one price for several. */
  date: IsoDate;
  /** That of the first close at that price. */
  markedOn: IsoDate;
  price?: Decimal;
  final?: true;
  /** By account: long less short, at that close. */
  readonly nets: Map<string, number>;
  /** By account: all its differences since the series was listed. */
  readonly earned: Map<string, Decimal>;
}

export interface Invoiced {
  readonly id: string;
  readonly account: string;
  readonly side: Side;
  readonly lots: number;
  readonly asset: string;
  readonly factor?: Decimal;
  readonly accruedInterest?: Decimal;
}

/** A series as its last close found it. */
export interface Expiry {
  readonly series: Series;
  /** What it was settled, exercised or invoiced at. */
  price?: Decimal;
  readonly marks?: Marks;
  /** An option's, by account. */
  readonly positions: Map<string, Lots & Declarations>;
  /** Exercise had to be declared that day. */
  readonly manual: boolean;
  readonly invoices: Invoiced[];
}

/** Futures that changed hands at a settlement price. */
export interface PricedTransfer {
  readonly id: string;
  readonly instrument: string;
  readonly buyer: string;
  readonly seller: string;
  readonly lots: number;
  /** The day whose price it was. */
  readonly date: IsoDate;
  price: Decimal;
}

/** What the last few closes did with their prices, kept so that a correction can do it again with another. */
export interface RecentCloses {
  /** By instrument, while it is listed. */
  readonly marks: Map<string, Marks>;
  /** Then by instrument. */
  readonly expiries: RecentDays<Map<string, Expiry>>;
  readonly transfers: RecentDays<PricedTransfer[]>;
  /** The price or the multiplier that the latest correction replaced. */
  replaced?: Decimal;
}

export function noRecentCloses(): RecentCloses {
  return { marks: new Map(), expiries: new Map(), transfers: new Map() };
}
