import type { IsoDate } from '@seisan/kernel';

/** Rates, and prices that can be zero or less, move by differences. */
export const MOVES_BY = ['log-return', 'difference'] as const;
export type MovesBy = (typeof MOVES_BY)[number];

/** A history's moves, each multiplied by a weight. */
export interface WeightedHistory {
  readonly history: string;
  readonly weight: number;
  /** The factor's own unless given. A yield's differences can stand for a bond's returns. */
  readonly movesBy?: MovesBy;
}

export interface Source extends WeightedHistory {
  /** It takes the history's place on the days for which that has no move. */
  readonly standIn?: WeightedHistory;
}

/** Past moves that are the sum of some sources'. With no source there are none. Make it with `blendOf`. */
export interface Blend {
  readonly key: string;
  readonly sources: readonly Source[];
}

export interface RiskFactor {
  /** The id of its history, and of its move in a stress scenario. */
  readonly factor: string;
  readonly movesBy: MovesBy;
  /** Where it stands now, in the units of its history. */
  readonly level: number;
  /** How far it is moved each way, in those units, when history is short. Else the model's percent of `level`. */
  readonly scanRange?: number;
  /** Where its past moves come from, if not from its own history. What few a blend has are set against the scan. */
  readonly blend?: Blend;
}

/** How one unit of anything responds to one risk factor. Reuse the object, and it is revalued only once. */
export interface Exposure extends RiskFactor {
  /** An option's, in percent a year. */
  readonly volatility?: RiskFactor;
  /**
   * Yen gained, by full revaluation. `move` is as `movesBy` says, and `growth` is `e` to its power, which is worked out
   * once for all that share the factor. The volatility is multiplied by `volatilityGrowth`.
   */
  profitAt(move: number, growth: number, volatilityGrowth: number): number;
}

/** The scenarios that some profits are in. */
export interface Basis {
  readonly factors: readonly string[];
  /** The day on which each past move ended. Absent for a scan. */
  readonly dates?: readonly IsoDate[];
  /** A scan's: the days of what short history there is, whose profits come before those of the steps. */
  readonly fewDates?: readonly IsoDate[];
  /** Equal for outcomes that can be added place by place. */
  readonly layout: string;
}

/** One unit's profit in every scenario. It holds only with the `Scenarios` that it was made from. */
export interface Outcomes extends Basis {
  /** Yen: past moves and then the same scaled, or else the steps of the scan; last, each stress scenario. */
  readonly profits: Float64Array;
}

export interface RiskPosition {
  /** Names it in the explanation: an instrument, say, or a swap. */
  readonly position: string;
  readonly exposure: Exposure | Outcomes;
  /** Negative if short. */
  readonly units: number;
  /** Yen for one unit, where its value counts against the margin, as an option's does. */
  readonly unitValue?: number;
}

class LinearExposure implements Exposure {
  readonly factor: string;
  readonly movesBy: MovesBy;
  readonly level: number;
  readonly scanRange?: number;
  readonly blend?: Blend;

  constructor(
    { factor, movesBy, level, scanRange, blend }: RiskFactor,
    private readonly yenPerPoint: number,
  ) {
    this.factor = factor;
    this.movesBy = movesBy;
    this.level = level;
    this.scanRange = scanRange;
    this.blend = blend;
  }

  profitAt(move: number): number {
    const { movesBy, level, yenPerPoint } = this;
    return movesBy === 'difference' ? yenPerPoint * move : level * yenPerPoint * Math.expm1(move);
  }
}

/** Something worth `yenPerPoint` times its price, such as a future or a share. */
export function linearExposure(factor: RiskFactor, yenPerPoint: number): Exposure {
  return new LinearExposure(factor, yenPerPoint);
}
