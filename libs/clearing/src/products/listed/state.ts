import type { Decimal, IsoDate, TokyoTime } from '@seisan/kernel';
import type { Holdings } from '../../house/books/balances';
import type { Service } from '../../house/services';
import type { Side, TradeSide } from '../../house/trades/sides';
import type { Kind } from './products';
import type { Series } from './terms';

export interface GiveUp extends TradeSide {
  readonly instrument: string;
  readonly quantity: number;
  readonly price: Decimal;
  readonly from: string;
  readonly to: string;
  /** It lapses when this day closes. */
  readonly openUntil: IsoDate;
}

/** What a holder has said, since the last close, of its long options. */
export interface Declarations {
  exercised: number;
  waived: number;
}

export interface Lots {
  long: number;
  short: number;
}

/** Lots on one side of a position, going from one account to another. */
export interface Movement {
  readonly instrument: string;
  readonly side: Side;
  readonly quantity: number;
  readonly from: string;
  readonly to: string;
}

export interface Transfer extends Movement {
  readonly transfer: string;
}

/** A split, a free allotment or a change of trading unit (SEC-79-2). */
export interface Split {
  readonly underlying: string;
  readonly exDate: IsoDate;
  readonly sharesBefore: number;
  readonly sharesAfter: number;
  /** Shares in a contract from then on, if that changes. */
  readonly unit?: number;
}

export interface BondLots {
  readonly instrument: string;
  readonly lots: number;
}

/** What an account has said of its final position in a JGB future. */
export interface DeliveryDeclaration {
  exempt?: Lots;
  bonds?: readonly BondLots[];
}

/** SEC-83-2: what the clearing house has changed in a JGB future's terms of delivery. */
export interface DeliveryChange {
  readonly deliveryDay?: IsoDate;
  /** By bond: whether it may be delivered, whatever its term. */
  readonly bonds: Readonly<Record<string, boolean>>;
}

/** The futures month under which a bond or a commodity was last to be delivered. */
export interface Deliverable {
  readonly series: Series;
  readonly price: Decimal;
  readonly quantityPerLot: number;
}

/** All that COM-15 needs of one series' trades on one day. */
export interface Session {
  readonly date: IsoDate;
  last: { readonly at: TokyoTime; readonly price: Decimal };
  /** The sum of price times lots, over the trades that are averaged. */
  turnover: Decimal;
  volume: number;
}

export interface ListedState {
  readonly series: Map<string, Series>;
  /**
   * By account and future: the yen value at which its net position stands, which is the last mark plus the
   * trades since. The next variation is the new value less this, so no trade need be kept in memory.
   */
  readonly carriedValues: Map<string, Holdings>;
  /** The same for trades of the next business day, and there also for options, whose premium is not yet due. */
  readonly nightValues: Map<string, Holdings>;
  /** The accounts whose positions each close nets. */
  readonly closingOutAutomatically: Set<string>;
  /** By day, account and series: the lots closed out on the last few days that had any, which can be reopened. */
  readonly closedOut: Map<IsoDate, Map<string, Holdings>>;
  /** Offers not yet answered, by trade id. */
  readonly giveUps: Map<string, GiveUp[]>;
  /** By instrument and account. */
  readonly declarations: Map<string, Map<string, Declarations>>;
  /** By instrument: lots exercised today, which the close goes on to assign. */
  readonly exercised: Map<string, number>;
  /** By instrument and account: lots exercised or assigned early, until the close takes them off the books. */
  readonly spentLots: Map<string, Map<string, Lots>>;
  /** The day on which a product's options are not exercised unless declared. */
  readonly manualExercise: Map<Kind, IsoDate>;
  /** By instrument: the exercise day that an emergency has set (SEC-81). */
  readonly postponedTo: Map<string, IsoDate>;
  /** The options for which an emergency has stopped declarations of exercise (SEC-81). */
  readonly halted: Set<string>;
  /** Announced and not yet in effect, by underlying. */
  readonly splits: Map<string, Split>;
  /** By underlying: the ex-date of its last split. */
  readonly splitOn: Map<string, IsoDate>;
  /** Applied for and not yet ended, by id. */
  readonly transfers: Map<string, Transfer & { accepted: boolean }>;
  /** By account: how many transfers it applied for on the last day that it applied for any. */
  readonly transferCounts: Map<string, { readonly date: IsoDate; readonly count: number }>;
  /** By instrument and account. */
  readonly deliveryDeclarations: Map<string, Map<string, DeliveryDeclaration>>;
  /** By instrument. */
  readonly deliveryChanges: Map<string, DeliveryChange>;
  /** By what is delivered. It lets an open delivery be margined as the future that it came from. */
  readonly deliverables: Map<string, Deliverable>;
  /** By instrument. */
  readonly sessions: Map<string, Session>;
  /** By instrument: those of the next business day, which have begun. */
  readonly nightSessions: Map<string, Session>;
  /** By account: where it stands with paying out of its deposit (COM-16). */
  readonly depositPayers: Map<string, 'applied' | 'approved'>;
  /** By account: today's differences that are to go through its deposit. */
  readonly dueThroughDeposit: Map<string, Map<Service, Decimal>>;
}

export function noListedBusiness(): ListedState {
  return {
    series: new Map(),
    carriedValues: new Map(),
    nightValues: new Map(),
    closingOutAutomatically: new Set(),
    closedOut: new Map(),
    giveUps: new Map(),
    declarations: new Map(),
    exercised: new Map(),
    spentLots: new Map(),
    manualExercise: new Map(),
    postponedTo: new Map(),
    halted: new Set(),
    splits: new Map(),
    splitOn: new Map(),
    transfers: new Map(),
    transferCounts: new Map(),
    deliveryDeclarations: new Map(),
    deliveryChanges: new Map(),
    deliverables: new Map(),
    sessions: new Map(),
    nightSessions: new Map(),
    depositPayers: new Map(),
    dueThroughDeposit: new Map(),
  };
}
