import { type Decimal, Field, is, Optional } from '@seisan/kernel';
import { instrumentId, underlyingId } from '../../../fields';
import type { RiskFactor } from './exposure';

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

export function stressMoveOf({ moves }: StressScenario, factor: RiskFactor): number {
  const move = moves.find((each) => each.factor === factor.factor);
  if (!move) return 0;
  return moveOf(factor, Number(move.change ?? (Math.abs(factor.level) * Number(move.percent)) / 100));
}
