import {
  type DrillShare,
  fields,
  liquidityTests,
  reverseStress,
  type Service,
  serviceName,
  StressMove,
  TIERS,
} from '@seisan/clearing';
import { type Decimal, Field, is, malformed } from '@seisan/kernel';
import type { List } from '../../list';
import { sortable } from '../../view';
import { copyOfStateAt, DRILL_FILTERS, type DrillTerms, inOrder, scenarioOf, suppose } from './drill-terms';

class ThresholdItem {
  @Field(serviceName) service!: Service;
  @Field(is.oneOf(['defaulter', ...TIERS, 'uncovered'])) tier!: DrillShare['tier'];
  @Field(
    is.unsignedDecimal,
    "The smallest multiple of the scenario's moves at which the tier bears anything.",
  )
  multiple!: Decimal;
  @Field(is.listOf(is.objectOf(StressMove), 1, 1000), 'The moves that this comes to.')
  moves!: readonly StressMove[];
}

export const reverseStressTests: List<ThresholdItem> = {
  name: 'reverse-stress-tests',
  summary:
    'The smallest move, along a `scenario` or `moves`, at which the failure of `defaulters` reaches each tier',
  item: ThresholdItem,
  audience: 'confidential',
  heavy: true,
  filters: DRILL_FILTERS,
  *select(tables, { filters, asOf, after }) {
    const terms = filters as DrillTerms;
    if (terms.defaulters !== undefined && (terms.scenario ?? terms.moves) === undefined)
      throw malformed([{ field: 'scenario', message: 'or moves is required, to give the direction' }]);
    const supposed = suppose(tables, asOf, terms);
    if (supposed)
      yield* inOrder(reverseStress(supposed.state, supposed.defaulters, supposed.scenario), after);
  },
};

class LiquidityItem {
  @Field(fields.underlyingId) scenario!: string;
  @Field(is.integer(1, 2), 'How many groups of affiliates fail: those with the largest needs.')
  groupsCovered!: number;
  @Field(is.listOf(fields.participantId, 0, 2000)) participants!: readonly string[];
  @Field(is.unsignedDecimal, 'Yen that they are to pay as things stand, within `liquidity-horizon-days`.')
  payments!: Decimal;
  @Field(is.unsignedDecimal, 'Yen that the scenario would cost them on derivatives and OTC JGBs.')
  variation!: Decimal;
  @Field(is.unsignedDecimal, 'The two together, which the clearing house would pay in their place.')
  need!: Decimal;
  @Field(is.unsignedDecimal, "Their own deposits of yen, a customer's only up to that account's need.")
  defaultersCash!: Decimal;
  @Field(is.unsignedDecimal, "The yen in the others' clearing fund deposits.") survivorsFunds!: Decimal;
  @Field(is.unsignedDecimal, "What the clearing house's reserves for their services hold.")
  reserves!: Decimal;
  @Field(is.unsignedDecimal, 'The parameter `liquidity-facilities`.') facilities!: Decimal;
  @Field(is.unsignedDecimal, 'Those four together.') resources!: Decimal;
  @Field(is.unsignedDecimal, 'By how much the need exceeds them.') shortfall!: Decimal;
}

export const liquidityStressTests: List<LiquidityItem> = {
  name: 'liquidity-stress-tests',
  summary:
    "The largest one and two firms' payment needs against liquid resources, under each stress scenario",
  item: LiquidityItem,
  audience: 'confidential',
  heavy: true,
  filters: { scenario: DRILL_FILTERS.scenario, moves: DRILL_FILTERS.moves },
  *select(tables, { filters, asOf, after }) {
    const terms = filters as DrillTerms;
    const state = copyOfStateAt(tables, asOf);
    const isNamed = (terms.scenario ?? terms.moves) !== undefined;
    for (const [place, scenario] of (isNamed
      ? [scenarioOf(state, terms)]
      : state.margin.stressScenarios
    ).entries()) {
      const keyOf = (groups: number): string => `${sortable(place)} ${groups}`;
      if (keyOf(2) <= after) continue;
      for (const test of liquidityTests(state, scenario))
        if (keyOf(test.groupsCovered) > after) yield [keyOf(test.groupsCovered), test];
    }
  },
};
