import type { Caller } from '../caller';
import type { Posting } from '../postings';
import type { IsoDate } from '../time/dates';
import type { TokyoTime } from '../time/tokyo-time';
import type { CommandDefinition, Context } from './command';
import type { DomainEvent, EventDefinition, EventSpec } from './event';
import type { Stalls } from './stalls';

/** How far the host's clock is believed. */
export interface ClockTrust {
  /** The furthest that it may move, either way, beyond the time that has really gone by. */
  readonly jumpMs: number;
  /** The furthest that it may be ahead of the journal's last commit as a writer starts. */
  readonly downtimeMs: number;
  /** The last jump that an operator accepted. */
  readonly accepted?: { readonly from: TokyoTime; readonly to: TokyoTime };
}

/** A command that the ledger sends to itself. */
export interface DueCommand<State> {
  readonly command: CommandDefinition<State>;
  readonly body: object;
}

/**
 * All that the engine knows of the business it runs. `State` is plain data (objects, arrays, maps, strings
 * and numbers), because it is copied for snapshots and dry runs.
 */
export interface Rulebook<State> {
  readonly commands: ReadonlyMap<string, CommandDefinition<State>>;
  readonly events: ReadonlyMap<string, EventDefinition<State>>;
  /** Run as real time passes, and journalled only when something fell due. */
  readonly housekeeping: CommandDefinition<State>;
  /** The next that has fallen due. It is asked again after each, so one must not be offered if it would be refused. */
  dueCommand(state: State, context: Context): DueCommand<State> | undefined;
  readonly stalls: Stalls<State>;
  clockTrust(state: State): ClockTrust;
  initialState(): State;
  /** `data` is that of the event which carries them. */
  post(state: State, postings: readonly Posting[], data?: unknown): void;
  owns(state: State, caller: Caller, id: string): boolean;
  /** A simulated ledger's time; a live one has none of its own. */
  simulatedTime(state: State): TokyoTime | undefined;
  businessDate(state: State): IsoDate | undefined;
  /** Idempotency keys and memos filed before this day may be forgotten. */
  oldestDayKept(state: State): IsoDate | undefined;
}

/** Refuses an event that only a later release could have written, rather than misread it. */
export function definitionOf<State>(
  { events }: Pick<Rulebook<State>, 'events'>,
  { type, version }: DomainEvent,
): EventSpec<State, unknown> {
  const definition = events.get(type);
  if (definition?.version === version) return definition;
  const earlier = definition?.earlier?.[version];
  if (definition && earlier) return { ...(definition as EventSpec<State, unknown>), ...earlier, version };
  throw new Error(`This release cannot read version ${version} of ${type}; upgrade Seisan.`);
}

export function evolve<State>(rulebook: Rulebook<State>, state: State, event: DomainEvent): void {
  const definition = definitionOf(rulebook, event);
  if (event.postings) rulebook.post(state, event.postings, event.data);
  definition.evolve?.(state, event.data, event.postings ?? []);
}
