import type { Caller, Role } from '../caller';
import type { Rejection } from '../rejection';
import type { Shape } from '../shapes/shape';
import type { IsoDate } from '../time/dates';
import type { TokyoTime } from '../time/tokyo-time';
import type { DomainEvent } from './event';

export type Decision = readonly DomainEvent[] | Rejection;

/** All that a rule may know besides the state and the command. */
export interface Context<Recalled = unknown> {
  readonly now: TokyoTime;
  /** What the host's clock says, if it has jumped and so is not believed. */
  readonly doubtedTime?: TokyoTime;
  readonly caller: Caller;
  /** The position that the first event decided here will take. */
  readonly position: number;
  /** What the command's `recall` found. */
  readonly recalled: Recalled;
  /** Nothing will be kept. A rule decides just as it otherwise would; only a wait for approval is passed over. */
  readonly dryRun?: boolean;
  /** The second user, when `caller` had to wait for one. */
  readonly approvedBy?: Caller;
}

/** Reads what events filed with `memos`. */
export interface Memos {
  get(day: IsoDate, key: string): unknown;
  startingWith(day: IsoDate, prefix: string): unknown[];
  /** Newest first: every day that has any, and perhaps some that have none or are no longer kept. */
  days(): readonly IsoDate[];
}

/** One stage's work, in units small enough for a commit: an account, say, or a series. */
export interface StagePlan {
  /** Run in sort order. */
  readonly units: Iterable<string>;
  run(unit: string): readonly DomainEvent[];
}

/**
 * A stage of long work. Every commit records the last unit done; after a crash the stage is planned afresh
 * and goes on from the next one. So what a plan decides for a unit must not depend on whether the units
 * before it had run when the plan was made.
 */
export interface Stage<State, Body = unknown> {
  /** Recorded in the journal with unfinished work, so it never changes. */
  readonly name: string;
  plan(state: State, context: Context, body: Body): StagePlan;
}

/** For a command whose wait for a second user differs from the usual one. */
export interface ApprovalTerms<State, Body> {
  /** `isOn` says whether the ledger asks for second approvals at all. */
  isNeeded(state: State, body: Body, caller: Caller, isOn: boolean): boolean;
  /** Recorded with the request. */
  requested?(state: State, body: Body, caller: Caller): Decision;
  /** Recorded when the request is declined. */
  declined?(body: Body, grounds: { reason: string; reference: string }): readonly DomainEvent[];
}

export interface CommandSpec<State, Body extends object, Recalled> {
  /** Its route and its CLI form. */
  readonly name: string;
  readonly summary: string;
  readonly body: Shape<Body>;
  /** Who may send it besides an operator. */
  readonly roles?: readonly Role[];
  /** Where its events carry participants' own figures: the only types that a market is shown in its reply. */
  readonly shownToMarkets?: readonly string[];
  /** Sent by the ledger itself, or through a route of its own, never through `/v1/commands`. */
  readonly internal?: boolean;
  /** It takes effect only when a second user approves it, on a ledger that asks for that. */
  readonly secondApproval?: true | ApprovalTerms<State, NoInfer<Body>>;
  /** The one read from disk, made before `decide` so that `decide` stays pure. */
  recall?(memos: Memos, state: State, body: Body, caller: Caller): Recalled;
  /**
   * The account or participant it is sent for. A participant that does not own it is refused before any
   * rule runs, and so learns nothing from the refusal.
   */
  actsFor?(body: Body, state: State, recalled: Recalled): string | undefined;
  /** Pure: it changes nothing and reads no clock. */
  decide(state: State, body: Body, context: Context<Recalled>): Decision;
  /** Long work that follows an acceptance. It cannot be refused, so `decide` checks all that it needs. */
  readonly stages?: readonly Stage<State, NoInfer<Body>>[];
  /**
   * Unfinished work has its body recorded in each commit's header, where there is little room. So a command with a
   * large body puts it in the state, by an event, and its stages are given an empty one.
   */
  readonly keepsBodyInState?: true;
}

export interface CommandDefinition<
  State = unknown,
  Body extends object = object,
  Recalled = unknown,
> extends CommandSpec<State, Body, Recalled> {
  readonly defines: 'command';
}

export function maySend(role: Role, command: Pick<CommandDefinition, 'roles'>): boolean {
  return role === 'operator' || (command.roles?.includes(role) ?? false);
}
