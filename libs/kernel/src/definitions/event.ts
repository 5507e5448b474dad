import type { Posting } from '../postings';
import type { IsoDate } from '../time/dates';

/** A fact, as the journal stores it. It carries its results, so reading it again runs no rule. */
export interface DomainEvent<Data = unknown> {
  readonly type: string;
  readonly version: number;
  readonly data: Data;
  readonly postings?: readonly Posting[];
}

/** `account:ALPHA-H`: a kind and an id. A subject's stream is every event that names it. */
export type Subject = `${string}:${string}`;

/** Something the writer must find again for a few days but need not hold in memory, such as a trade. */
export interface Memo {
  /** The business day it is filed under, and expires with. */
  readonly day: IsoDate;
  readonly key: string;
  readonly value: unknown;
  /**
   * Promises that its key is never filed again, and is asked for by its first two words at least. Many such memos of
   * one event are then kept together, at a fraction of the cost.
   */
  readonly isFinal?: boolean;
}

/** How one version of an event is read. */
export type Reading<State, Data> = Omit<EventSpec<State, Data>, 'type' | 'summary' | 'version' | 'earlier'>;

export interface EventSpec<State, Data> {
  readonly type: string;
  /** A sentence that says what it records, for the API and the catalogue of events. */
  readonly summary: string;
  /** 1 unless given. A change that an earlier reader would misread needs a new version. */
  readonly version?: number;
  /**
   * By version: what is done differently for those that earlier releases wrote. Whatever is not given there, and
   * every projection, reads their data as it reads this version's.
   */
  readonly earlier?: Readonly<Record<number, Reading<State, Data>>>;
  /** Besides the owners of its postings, which are subjects already. */
  subjects?(data: Data): readonly Subject[];
  /**
   * Which participants may read it. By default, those it names as a participant or through an account;
   * a `public` event is for all of them, and a `confidential` one for none.
   */
  readonly audience?: 'public' | 'confidential';
  /** What a participant sees of an event that names others too. `owns` tests an account or participant id. */
  redact?(data: Data, owns: (id: string) => boolean): Partial<Data>;
  /** Folds the event into the writer's state. Its postings have been added to the balances already. */
  evolve?(state: State, data: Data, postings: readonly Posting[]): void;
  memos?(data: Data): readonly Memo[];
}

/** Call it to make the event. */
export interface EventDefinition<State = unknown, Data = unknown> extends EventSpec<State, Data> {
  (data: Data, postings?: readonly Posting[]): DomainEvent<Data>;
  readonly defines: 'event';
  readonly version: number;
}

export function defineEvent<State, Data>(spec: EventSpec<State, Data>): EventDefinition<State, Data> {
  const { type, version = 1 } = spec;
  const create = (data: Data, postings?: readonly Posting[]): DomainEvent<Data> =>
    postings?.length ? { type, version, data, postings } : { type, version, data };
  return Object.assign(create, spec, { defines: 'event' as const, version });
}

export function isEvent<State, Data>(
  event: DomainEvent,
  definition: EventDefinition<State, Data>,
): event is DomainEvent<Data> {
  return event.type === definition.type;
}
