import { daysBetween, entryOf, type IsoDate } from '@seisan/kernel';
import type { History } from '../../market-data/state';
import { blendedMoves } from './blends';
import { type Basis, type Blend, type Exposure, MOVES_BY, type MovesBy, type RiskFactor } from './exposure';
import type { MarginModel } from './margin-model';
import {
  datesOfAll,
  LONGEST_BREAK_DAYS,
  NO_HISTORY,
  onDates,
  type PastMoves,
  pastMovesOf,
} from './past-moves';
import { type Replay, Revaluation } from './revaluation';
import { moveOf, stressMoveOf, type StressScenario } from './stress';

/** As fractions of the scan range. */
export const SCAN_STEPS = [-1, -2 / 3, -1 / 3, 0, 1 / 3, 2 / 3, 1];

export interface Market {
  readonly today: IsoDate;
  /** The same array for as long as the same scenarios are registered. */
  readonly stressScenarios: readonly StressScenario[];
  historyOf(factor: string): History | undefined;
}

/** The scenarios for some factors together: `moves[f][s]` is the move of factor `f` in scenario `s`. */
export interface JointMoves extends Basis {
  readonly moves: readonly Float64Array[];
}

interface Revalued {
  readonly revaluation: Revaluation;
  /** What it was worked out from. */
  readonly past: PastMoves;
  readonly pastVolatility?: PastMoves;
  /** The latest under which it was seen to hold. */
  under: Scenarios;
}

interface Few {
  readonly basis: Basis;
  readonly replay: Replay;
}

const revalued = new WeakMap<Exposure, Revalued>();

const NO_REPLAY: Replay = { moves: new Float64Array(), growths: new Float64Array() };

/** What a model makes of the market at one moment. Make another once anything may have changed. */
export class Scenarios {
  private readonly pasts = {
    'log-return': new Map<string, PastMoves>(),
    difference: new Map<string, PastMoves>(),
  };
  private readonly blends = {
    'log-return': new Map<Blend, PastMoves>(),
    difference: new Map<Blend, PastMoves>(),
  };
  private readonly gapped = new Set<string>();
  private readonly areGapped = new Map<PastMoves, boolean>();
  private readonly few = new Map<PastMoves, Map<string, Few>>();
  private readonly replays = new Map<PastMoves, Map<readonly IsoDate[], Replay>>();

  constructor(
    readonly model: MarginModel,
    readonly market: Market,
  ) {}

  /** Of a factor already revalued: moves were left out of its history, or it ends long before today. */
  hasGap(factor: string): boolean {
    return this.gapped.has(factor);
  }

  /** Whether what was revalued under earlier scenarios would come out the same under these. */
  agreesWith(earlier: Scenarios): boolean {
    return (
      this.hasTermsOf(earlier) &&
      MOVES_BY.every((movesBy) =>
        [...earlier.pasts[movesBy]].every(([factor, past]) => this.pastIn(factor, movesBy) === past),
      )
    );
  }

  /** The same object for as long as the histories behind it hold the same closes. */
  pastOf({ factor, movesBy, blend }: RiskFactor): PastMoves {
    const past = blend
      ? entryOf(this.blends[movesBy], blend, () =>
          blendedMoves(blend, this.model, (each) => this.pastIn(each.history, each.movesBy ?? movesBy)),
        )
      : this.pastIn(factor, movesBy);
    if (entryOf(this.areGapped, past, () => this.isGapped(past))) this.gapped.add(factor);
    return past;
  }

  /** For a service that revalues by itself. If any factor's history is short, they are all scanned in step. */
  movesOf(factors: readonly RiskFactor[]): JointMoves {
    const ids = factors.map(({ factor }) => factor);
    const pasts = factors.map((each) => this.pastOf(each));
    if (pasts.length === 0 || !pasts.every(({ sufficient }) => sufficient)) {
      return { ...scanBasis(ids), moves: factors.map((each) => new Float64Array(this.scanOf(each))) };
    }
    const { dates, layout } = datesOfAll(pasts);
    const moves = factors.map((each) => {
      const replayed = this.replayed(this.pastOf(each), dates);
      return joined([replayed, this.stressOf(each)]);
    });
    return { factors: ids, dates, layout, moves };
  }

  /** Kept from run to run, for as long as everything that it was worked out from is the same. */
  revaluationOf(exposure: Exposure): Revaluation {
    const known = revalued.get(exposure);
    if (known?.under === this) return known.revaluation;

    const past = this.pastOf(exposure);
    const pastVolatility = exposure.volatility && this.pastOf(exposure.volatility);
    if (known?.past === past && known.pastVolatility === pastVolatility && this.hasTermsOf(known.under)) {
      known.under = this;
      return known.revaluation;
    }
    const revaluation = this.revalue(exposure, past, pastVolatility);
    revalued.set(exposure, { revaluation, past, pastVolatility, under: this });
    return revaluation;
  }

  private hasTermsOf({ model, market }: Scenarios): boolean {
    return this.model === model && this.market.stressScenarios === market.stressScenarios;
  }

  private revalue(exposure: Exposure, past: PastMoves, pastVolatility?: PastMoves): Revaluation {
    const { factor, volatility } = exposure;
    const profitsIn = (moves: readonly number[], volatilityMoves: readonly number[] = []): number[] =>
      moves.map((move, place) =>
        exposure.profitAt(move, Math.exp(move), Math.exp(volatilityMoves[place] ?? 0)),
      );

    if (!past.sufficient) {
      const scanned = profitsIn(
        this.scanOf(exposure),
        volatility && this.scanOf({ ...volatility, scanRange: 0 }),
      );
      if (!exposure.blend || past.dates.length === 0) {
        return new Revaluation(exposure, scanBasis([factor]), NO_REPLAY, NO_REPLAY.growths, scanned);
      }
      const { basis, replay } = this.fewOf(factor, past);
      const { growths } = pastVolatility ? this.replayOf(pastVolatility, past.dates) : replay;
      return new Revaluation(exposure, basis, replay, growths, scanned);
    }
    const { dates, layout } = past;
    const replay = this.replayOf(past, dates);
    const { growths } = pastVolatility ? this.replayOf(pastVolatility, dates) : replay;
    const stressed = profitsIn(this.stressOf(exposure), volatility && this.stressOf(volatility));
    return new Revaluation(exposure, { factors: [factor], dates, layout }, replay, growths, stressed);
  }

  private pastIn(id: string, movesBy: MovesBy): PastMoves {
    return entryOf(this.pasts[movesBy], id, () =>
      pastMovesOf(this.market.historyOf(id) ?? NO_HISTORY, this.model, movesBy),
    );
  }

  private isGapped({ broken, until = this.market.today }: PastMoves): boolean {
    return broken || daysBetween(until, this.market.today) > LONGEST_BREAK_DAYS;
  }

  /** Too few moves to scale are replayed once, as they were. */
  private fewOf(factor: string, past: PastMoves): Few {
    const byFactor = entryOf(this.few, past, () => new Map<string, Few>());
    return entryOf(byFactor, factor, () => ({
      basis: { factors: [factor], fewDates: past.dates, layout: `scan ${factor} ${past.layout}` },
      replay: { moves: past.asTheyWere, growths: past.asTheyWere.map(Math.exp) },
    }));
  }

  private stressOf(factor: RiskFactor): number[] {
    return this.market.stressScenarios.map((scenario) => stressMoveOf(scenario, factor));
  }

  private scanOf(factor: RiskFactor): number[] {
    const range = factor.scanRange ?? (Math.abs(factor.level) * Number(this.model.scanRange)) / 100;
    return [...SCAN_STEPS.map((step) => moveOf(factor, step * range)), ...this.stressOf(factor)];
  }

  /** On a day with no move of its own, a factor stands still. */
  private replayed(past: PastMoves, dates: readonly IsoDate[]): Float64Array {
    const both = past.scaled ? [past.asTheyWere, past.scaled] : [past.asTheyWere];
    const sets = this.model.onlyScaled ? both.slice(-1) : both;
    return joined(sets.map((set) => onDates(set, past.dates, dates)));
  }

  private replayOf(past: PastMoves, dates: readonly IsoDate[]): Replay {
    const byDates = entryOf(this.replays, past, () => new Map<readonly IsoDate[], Replay>());
    return entryOf(byDates, dates, () => {
      const moves = this.replayed(past, dates);
      return { moves, growths: moves.map(Math.exp) };
    });
  }
}

function scanBasis(factors: readonly string[]): Basis {
  return { factors, layout: `scan ${factors.join()}` };
}

function joined(parts: readonly ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
