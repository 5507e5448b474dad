import { type Decimal, Field, is, Optional } from '@seisan/kernel';
import { instrumentId, underlyingId } from '../../../fields';
import type { RiskFactor, WeightedHistory } from './exposure';

export class StressMove {
  @Field(instrumentId, 'The id of a history, such as `NK225`, or `NK225.VOL` for its volatility.')
  factor!: string;

  @Optional(is.decimalBetween('-100', '1000'), 'Of where it stands.')
  percent?: Decimal;

  @Optional(is.decimalBetween('-1000000000', '1000000000'), 'In its own units, in place of `percent`.')
  change?: Decimal;
}

export class StressScenario {
  @Field(underlyingId, 'Registering it again replaces it.')
  scenario!: string;

  @Field(is.listOf(is.objectOf(StressMove), 1, 1000), 'A factor that is not named stands still.')
  moves!: StressMove[];

  @Optional(is.flag, 'It sizes the clearing funds, and stays out of margin.')
  fundsOnly?: boolean;
}

/** A price that moves by log returns falls at most to this fraction of itself. */
const NEARLY_NOTHING = 1e-12;

/** A change of level, as the kind of move that the factor takes. */
export function moveOf({ movesBy, level }: Pick<RiskFactor, 'movesBy' | 'level'>, change: number): number {
  if (movesBy === 'difference') return change;
  return level > 0 ? Math.log1p(Math.max(change / level, NEARLY_NOTHING - 1)) : 0;
}

/** The weighted sum of some histories' moves, if the scenario names them all. */
function blendedStress(
  { moves }: StressScenario,
  factor: RiskFactor,
  parts: readonly WeightedHistory[],
): number | undefined {
  let total: number | undefined;
  for (const { history, weight, movesBy = factor.movesBy } of parts) {
    const move = moves.find((each) => each.factor === history);
    if (!move) return undefined;
    // A history of another kind has another level, which is not known here, so only a `change` can be taken.
    const own =
      movesBy === factor.movesBy
        ? moveOf(factor, Number(move.change ?? (Math.abs(factor.level) * Number(move.percent)) / 100))
        : Number(move.change ?? 0);
    total = (total ?? 0) + weight * own;
  }
  return total;
}

/** A scenario may name the histories that a factor is blended from, else the factor, else their stand-ins. */
export function stressMoveOf(scenario: StressScenario, factor: RiskFactor): number {
  const sources = factor.blend?.sources ?? [];
  const standIns = sources.flatMap(({ standIn, weight }) =>
    standIn ? { ...standIn, weight: weight * standIn.weight } : [],
  );
  return (
    blendedStress(scenario, factor, sources) ??
    blendedStress(scenario, factor, [{ history: factor.factor, weight: 1 }]) ??
    blendedStress(scenario, factor, standIns) ??
    0
  );
}
