import {
  type Decimal,
  type Decision,
  type IsoDate,
  type Numeric,
  type Posting,
  Rejection,
  type TokyoTime,
} from '@seisan/kernel';
import type { Pool } from './collateral/deposits';
import type { PoolChange } from './collateral/events';
import type { Routine } from './day/routine';
import type { CaseFacts, DefaultCase, FurtherLoss } from './defaults/state';
import type { Stage } from './define';
import type { Meter } from './fees/state';
import type { MarginService } from './margin/margin-service';
import { StressScenario } from './margin/model/stress';
import type { Band } from './market-data/state';
import type { Service } from './services';
import type { Instruction, Origin, SecuritiesInstruction } from './settlement/state';
import type { HouseState } from './state';
import type { Side } from './trades/sides';

/**
 * All that the house knows of a line of products. Every member must be written out, so that a new line cannot forget
 * one: a line with no part in something says `undefined`. Where a method answers `undefined`, the matter is not its own.
 */
export interface ProductLine<State extends HouseState = HouseState> {
  /** Its part in the business day. `operations/routines.ts` gives it its place. */
  readonly routine: Routine<State>;
  readonly margin: readonly MarginService<State>[];
  /** What its events count for in fees (SEC-15). */
  readonly meters: readonly Meter<State>[];
  readonly openBusiness: OpenBusiness<State>;
  readonly closeOut: CloseOut<State>;
  readonly porting: Porting<State> | undefined;
  readonly settlement: Settlement<State> | undefined;
  readonly collateral: Collateral<State> | undefined;
  readonly instruments: Instruments<State> | undefined;
  readonly crossMargin: CrossMargin<State> | undefined;
}

/** Something owed one way or the other. */
export interface OpenItem {
  /** The book that holds it, or for an instruction `due`. */
  readonly book: string;
  /** An account, or a participant for what has been netted over its accounts. */
  readonly owner: string;
  readonly asset: string;
  /** Absent for money that has been netted over several services. */
  readonly service?: Service;
  /** The day on which it is due. Absent for what stays open until it is ended, such as a position. */
  readonly date?: IsoDate;
  readonly instruction?: string;
}

/**
 * A line's answers to the one register of open business, in `open-business/`. The house itself moves and converts
 * instructions, calls and deposits, and balances follow their accounts. The line does the same for all else it keeps.
 */
export interface OpenBusiness<State extends HouseState> {
  serviceOfBook(book: string): Service | undefined;
  /** For a book of its own that holds what is due on one day. */
  dateOfBook(book: string): IsoDate | undefined;
  /** Asked only of a balance in a book that no line keeps. */
  serviceOfAsset(state: State, asset: string): Service | undefined;
  serviceOfDelivery(state: State, delivery: SecuritiesInstruction): Service | undefined;
  /** What is open though no balance or instruction shows it. */
  outsideTheBooks(state: State, owners: readonly string[]): Iterable<OpenItem>;
  /** The part of a net payment that a posting took out of the line's business. */
  originsOf(state: State, posting: Posting): readonly Origin[];

  /** After a closure: the value date of an instruction that the line counted to, or dated by a calendar of its own. */
  dayAfterClosure(state: State, instruction: Instruction): IsoDate | undefined;
  /** Run after a closure. `day/closures.ts` says what becomes of each date. */
  readonly toAnotherDay: readonly Stage<unknown, State>[];
  /** Run after accounts have moved, and as each day opens. They find what is still in a former participant's name. */
  readonly toAnotherOwner: readonly Stage<unknown, State>[];
  /** Run as each day opens, before its netting: for the splits that take effect, and the bonds that are redeemed. */
  readonly converting: readonly Stage<unknown, State>[];
}

export interface FurtherGain {
  readonly account: string;
  readonly service: Service;
  readonly gain: Numeric;
}

export interface PaymentAhead {
  readonly account: string;
  /** Amounts in the same settlement on the same day are netted. */
  readonly settlement: string;
  readonly date: IsoDate;
  readonly amount: Decimal;
}

export interface CloseOut<State extends HouseState> {
  /** Run as a default is declared, before the defaulter's receipts are withheld. */
  readonly freezing: readonly Stage<{ participant: string }, State>[];
  /** Run once they have been. */
  readonly onDefault: readonly Stage<{ participant: string }, State>[];
  /** What its articles look back to on the day of a default, given the facts that the house has fixed. */
  facts(state: State, fixed: CaseFacts): Partial<CaseFacts>;
  /** What survivors have gained by a default, though no mark shows it. */
  furtherGains(state: State, found: DefaultCase): readonly FurtherGain[];
  /** For a drill: what closing out each account at a scenario's prices would cost, beyond what is booked or instructed. */
  stressLosses(state: State, scenario: StressScenario): readonly FurtherLoss[];
  /** For a liquidity test: yen that each account is to pay, or if negative receive, for what is not yet instructed. */
  paymentsAhead(state: State): Iterable<PaymentAhead>;
  /** In words: what `freezing` or `onDefault` did to these accounts that lifting the default could not undo. */
  doneOnDefault(state: State, accounts: readonly string[]): readonly string[];
  /** The ids of claims that could still change a defaulter's loss, though nothing is left on its books. */
  unfinished(state: State, defaulter: string): readonly string[];
}

export interface Porting<State> {
  /** Services that go with these accounts, besides those of their open business. */
  servicesOf(state: State, accounts: readonly string[]): readonly Service[];
  /** `true` if `to` has agreed in advance to take the account, or a refusal if it agreed to only a part. */
  consent(state: State, account: string, to: string): true | Rejection | undefined;
  /** SEC-43: what keeps a non-clearing participant's accounts with their agent. */
  refuseChangeOfAgent(state: State, firm: string, accounts: readonly string[]): Rejection | undefined;
}

export interface Settlement<State extends HouseState> {
  /** For instructions that the line settles in a way of its own. `part` is the quantity, if less than all. */
  confirm(state: State, instruction: Instruction, part?: number, reference?: string): Decision | undefined;
  /** For the same instructions: whether one is held up by somebody else, and so cannot be overdue. */
  isWaiting(state: State, instruction: Instruction): boolean | undefined;
  /** What else must be undone when the confirmation of one of them is reversed, or why it cannot be. */
  reverse(state: State, instruction: Instruction): Decision | undefined;
  readonly afterConfirming: readonly Stage<{ instruction: string }, State>[];
}

export interface Collateral<State extends HouseState> {
  /** Yen that must stay in a pool whose use the line itself governs. */
  committed(state: State, pool: Pool): Decimal | undefined;
  /** Asked of every deposit and withdrawal, with the pool as it would be. */
  refuse(state: State, after: PoolChange, now: TokyoTime): Rejection | undefined;
  readonly afterDeposit: readonly Stage<{ account: string }, State>[];
}

/** For a line that lists instruments of its own, as against the securities that the house registers. */
export interface Instruments<State> {
  lists(state: State, instrument: string): boolean;
  /** Asked only of an instrument that it lists. */
  refusePrice(state: State, instrument: string, price: Decimal): Rejection | undefined;
  /** How far its price may move in a day before it is doubted. Asked only of an instrument that it lists. */
  bandOf(state: State, instrument: string): Band;
  bandOfUnderlying(state: State, underlying: string): Band | undefined;
}

/** For a line that margins another's positions with its own. */
export interface CrossMargin<State> {
  /** Lots on one side that it relies on, so that they cannot be moved away. */
  lotsReliedOn(state: State, account: string, instrument: string, side: Side): number;
  /** Its own service, for a position that a default has passed to it. */
  serviceOfPassed(state: State, account: string, instrument: string): Service | undefined;
}
