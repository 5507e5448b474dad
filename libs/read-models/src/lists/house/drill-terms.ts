import { type ClearingState, fields, RULEBOOK, type StressScenario, supposeDefaults } from '@seisan/clearing';
import { evolve, is, malformed, OWN_RULE, reject } from '@seisan/kernel';
import { PARTICIPANT_REPLAY_BYTES, PastStates } from '../../past-states';
import type { Tables } from '../../tables/tables';
import { sortable } from '../../view';

const pastStates = new WeakMap<Tables, PastStates>();

export function copyOfStateAt(tables: Tables, asOf: number, isForParticipant = false): ClearingState {
  const states = pastStates.get(tables) ?? new PastStates(tables.db);
  pastStates.set(tables, states);
  return states.copyAt(asOf, isForParticipant ? PARTICIPANT_REPLAY_BYTES : undefined);
}

const MOVE = /[A-Za-z0-9][\w.-]{0,63}:(-(100|\d{1,2}(\.\d{1,4})?)|\d{1,3}(\.\d{1,4})?)/.source;

export interface DrillTerms {
  readonly defaulters?: string;
  readonly scenario?: string;
  readonly moves?: string;
  readonly porting?: string;
  readonly winners?: string;
}

function pairsIn(list: string | undefined): [string, string][] {
  return list?.split(',').map((pair) => pair.split(':') as [string, string]) ?? [];
}

export function scenarioOf({ margin }: ClearingState, { scenario, moves }: DrillTerms): StressScenario {
  if (moves !== undefined && scenario !== undefined)
    throw malformed([{ field: 'moves', message: 'cannot go with scenario' }]);
  if (scenario === undefined) {
    return { scenario: 'drill', moves: pairsIn(moves).map(([factor, percent]) => ({ factor, percent })) };
  }
  const registered = margin.stressScenarios.find((each) => each.scenario === scenario);
  if (registered) return registered;
  throw reject('unknown-stress-scenario', OWN_RULE, `${scenario} is not registered.`, { scenario });
}

export const DRILL_FILTERS = {
  defaulters: is.matching(
    /^[\w.-]{1,32}(,[\w.-]{1,32}){0,19}$/,
    'up to 20 participants, with commas between',
    'ALPHA,BRAVO',
  ),
  scenario: fields.underlyingId,
  moves: is.matching(
    new RegExp(`^${MOVE}(,${MOVE}){0,49}$`),
    'up to 50 factors, each with its move in percent',
    'NK225:-20,NK225.VOL:50',
  ),
  porting: is.matching(
    /^[\w.-]{1,64}:[\w.-]{1,32}(,[\w.-]{1,64}:[\w.-]{1,32}){0,49}$/,
    'up to 50 customer accounts, each with the participant that takes it',
    'ALPHA-C:BRAVO',
  ),
  winners: is.matching(
    /^[a-z-]{1,32}:[\w.-]{1,32}(,[a-z-]{1,32}:[\w.-]{1,32}){0,8}$/,
    'services, each with the participant that wins its auction',
    'swaps:BRAVO',
  ),
};

export interface Supposed {
  readonly state: ClearingState;
  readonly defaulters: readonly string[];
  readonly scenario: StressScenario;
}

/** A copy of the state in which the defaults have been declared and the accounts ported. Nothing, if none is named. */
export function suppose(
  tables: Tables,
  asOf: number,
  terms: DrillTerms,
  isForParticipant = false,
): Supposed | undefined {
  if (terms.defaulters === undefined) return undefined;
  const state = copyOfStateAt(tables, asOf, isForParticipant);
  const scenario = scenarioOf(state, terms);
  const defaulters = [...new Set(terms.defaulters.split(','))];
  const portings = pairsIn(terms.porting).map(([account, to]) => ({ account, to }));
  const refusal = supposeDefaults(state, (copy, event) => evolve(RULEBOOK, copy, event), defaulters, {
    portings,
    winners: pairsIn(terms.winners),
  });
  if (refusal) throw refusal;
  return { state, defaulters, scenario };
}

/** Rows that are worked out whole, under keys that page them. */
export function* inOrder<Item>(items: readonly Item[], after: string): Generator<[string, Item]> {
  for (const [place, item] of items.entries()) if (sortable(place) > after) yield [sortable(place), item];
}
