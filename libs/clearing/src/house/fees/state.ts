import type { Decimal, IsoDate } from '@seisan/kernel';
import type { Service } from '../services';

export const ACTIVITIES = ['trade', 'exercise', 'transfer'] as const;

/** Something that one account has done, as a fee schedule sees it. Negative counts take it back. */
export interface Activity {
  readonly account: string;
  /** The day whose schedule prices it. A give-up or a cancellation keeps its trade's day, and so its trade's fee. */
  readonly date: IsoDate;
  readonly activity: (typeof ACTIVITIES)[number];
  readonly service: Service;
  /** A kind of series or a class of security, or `swap`, `outright`, `repo` or `basket-repo`. */
  readonly product: string;
  readonly underlying?: string;
  readonly multiplier?: Decimal;
  readonly trades: number;
  readonly lots: number;
  /** Yen: an option's premium, a future's contract value, or the amount of a trade in securities. */
  readonly value: Decimal;
}

/** What one line of the schedule has come to, for one participant, since its last invoice. */
export interface Unbilled {
  readonly name: string;
  readonly service: Service;
  /** Yen to pay, exact. */
  amount: Decimal;
  /** Yen of business, which decides its band. */
  value: Decimal;
}

export interface Bill {
  /** By service and line. */
  readonly fees: Map<string, Unbilled>;
  /** By the month that it counts towards: yen to receive, exact. */
  readonly interest: Map<string, Decimal>;
}

export interface FeesState {
  /** By account, then by all that a rate can depend on: what no close has priced yet. */
  readonly activity: Map<string, Map<string, Activity>>;
  /** By participant. */
  readonly bills: Map<string, Bill>;
}

export const monthOf = (date: IsoDate): string => date.slice(0, 7);

export function noFees(): FeesState {
  return { activity: new Map(), bills: new Map() };
}

/** Says what one type of event counts for in fees. It only counts: the close prices what has been counted. */
export interface Meter<State> {
  readonly type: string;
  read(state: State, data: unknown): readonly Activity[];
}
