import type { Rejection } from '../rejection';
import type { DomainEvent } from './event';

/** A command's long work, and how far it has got. */
export interface Work {
  readonly command: string;
  readonly body: object;
  /** The last unit done. Absent until there is one. */
  readonly after?: { readonly stage: string; readonly unit: string };
}

/** Where a rule threw. */
export interface Fault {
  readonly stage: string;
  /** Absent if the stage could not be planned. */
  readonly unit?: string;
  readonly problem: string;
}

/** What the rules do about long work that can neither go on nor be undone. */
export interface Stalls<State> {
  /** For a command that the ledger cannot do without: it stalls at its second failure, where another just fails. */
  mustFinish(command: string): boolean;
  /** The events that end the command and keep its place. */
  record(state: State, work: Work, fault: Fault): readonly DomainEvent[];
  /** Asked of every command. Little may run on books that are half closed. */
  refuse(state: State, command: string, body: object): Rejection | undefined;
  /** The work that a command's events take up again, if they do. */
  resumedBy(events: readonly DomainEvent[]): Work | undefined;
  /** Without a unit, it asks of the whole stage. */
  isSetAside(state: State, stage: string, unit?: string): boolean;
}
