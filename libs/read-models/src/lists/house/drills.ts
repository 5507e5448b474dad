import {
  type ClearingState,
  drill,
  type DrillShare,
  fields,
  type Service,
  serviceName,
  type StressScenario,
  TIERS,
} from '@seisan/clearing';
import {
  type Decimal,
  Field,
  forbidden,
  is,
  malformed,
  Optional,
  orThrow,
  OWN_RULE,
  reject,
} from '@seisan/kernel';
import type { List } from '../../list';
import { PastStates } from '../../past-states';
import type { Tables } from '../../tables/tables';
import { sortable } from '../../view';

class DrillItem {
  @Field(fields.participantId) defaulter!: string;
  @Field(serviceName) service!: Service;
  @Field(is.oneOf(['defaulter', ...TIERS, 'uncovered'])) tier!: DrillShare['tier'];
  @Field(fields.participantId, 'Or `CCP`.') participant!: string;
  @Optional(fields.accountId, 'The house or netting account that would bear it.') account?: string;
  @Field(is.unsignedDecimal, 'Yen.') amount!: Decimal;
}

const pastStates = new WeakMap<Tables, PastStates>();

function copyOfStateAt(tables: Tables, asOf: number): ClearingState {
  const states = pastStates.get(tables) ?? new PastStates(tables.db);
  pastStates.set(tables, states);
  return states.copyAt(asOf);
}

const MOVE = /[A-Za-z0-9][\w.-]{0,63}:(-(100|\d{1,2}(\.\d{1,4})?)|\d{1,3}(\.\d{1,4})?)/.source;

interface DrillTerms {
  readonly defaulters?: string;
  readonly scenario?: string;
  readonly moves?: string;
}

function scenarioOf({ margin }: ClearingState, { scenario, moves }: DrillTerms): StressScenario {
  if (scenario === undefined) {
    const pairs = moves?.split(',').map((move) => move.split(':')) ?? [];
    return { scenario: 'drill', moves: pairs.map(([factor = '', percent]) => ({ factor, percent })) };
  }
  const registered = margin.stressScenarios.find((each) => each.scenario === scenario);
  if (registered) return registered;
  throw reject('unknown-stress-scenario', OWN_RULE, `${scenario} is not registered.`, { scenario });
}

export const drills: List<DrillItem> = {
  name: 'drills',
  summary:
    'Who would pay what if `defaulters` failed under a registered `scenario`, under `moves`, or at the latest prices',
  item: DrillItem,
  audience: 'owners',
  heavy: true,
  filters: {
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
  },
  *select(tables, { filters, asOf, after, owned }) {
    const terms = filters as DrillTerms;
    if (terms.moves !== undefined && terms.scenario !== undefined) {
      throw malformed([{ field: 'moves', message: 'cannot go with scenario' }]);
    }
    // Moving one price at a time would let a participant read another's positions off its own share.
    if (terms.moves !== undefined && owned)
      throw forbidden('A participant drills on registered scenarios only.');
    if (terms.defaulters === undefined) return;
    const copy = copyOfStateAt(tables, asOf);
    const shares = orThrow(drill(copy, [...new Set(terms.defaulters.split(','))], scenarioOf(copy, terms)));
    for (const [place, share] of shares
      .filter(({ participant }) => owned?.has(participant) ?? true)
      .entries()) {
      if (sortable(place) > after) yield [sortable(place), share];
    }
  },
};
