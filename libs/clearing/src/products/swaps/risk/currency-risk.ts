import { CurveScenarios } from '@seisan/pricing';
import type Big from 'big.js';
import { simulationOn } from '../../../house/margin/margin-service';
import type { RiskFactor, RiskPosition } from '../../../house/margin/model/exposure';
import { Fallback } from '../../../house/margin/model/fallback';
import { type JointMoves, SCAN_STEPS } from '../../../house/margin/model/scenarios';
import type { Simulation } from '../../../house/margin/model/simulation';
import { exchangeRateName, yenPerUnit } from '../../../house/market-data/prices';
import type { SwapCurrency } from '../conventions';
import type { WithSwaps } from '../define';
import { valuationOf } from '../market/market';
import { remembered } from '../remembered';
import type { Swap, SwapTerms } from '../terms';
import type { Valuation } from '../valuation/valuation';
import { parRateFactor, swapMarginModel, swapRateHistories, swapScanRanges } from './model';
import { ScenarioBook } from './scenario-book';

/** Percentage points. A scan scales up the profit from this move, since one rate moved far alone may fit no curve. */
const BUMP = 0.01;

interface Prepared {
  readonly joint: JointMoves;
  readonly book: ScenarioBook;
  /** What a unit of the currency is worth in each scenario. */
  readonly yen: Float64Array;
  readonly fallbacks: readonly Fallback[];
  /** It has read these factors' histories and no others, so a later run can tell whether they have changed. */
  readonly basis: Simulation;
}

/** For a scan: one scenario for each rate's bump, and then the stress scenarios. */
function bumpsOf(moves: readonly Float64Array[], bump: number): Float64Array[] {
  return moves.map((each, own) =>
    Float64Array.of(
      ...moves.map((_, tenor) => (tenor === own ? bump : 0)),
      ...each.subarray(SCAN_STEPS.length),
    ),
  );
}

function prepare(
  state: WithSwaps,
  currency: SwapCurrency,
  simulation: Simulation,
  valuation: Valuation,
): Prepared {
  const rates = valuation.curve.tenors.map((tenor, index) =>
    parRateFactor(state, currency, tenor, 100 * (valuation.curve.rates[index] ?? 0)),
  );
  const exchange: RiskFactor = {
    factor: exchangeRateName(currency),
    movesBy: 'log-return',
    level: Number(yenPerUnit(state, currency)),
  };
  // Too little history of the exchange rate leaves it standing still, and the curve still simulated.
  const withExchange = simulation.movesOf([exchange]).dates !== undefined;
  const joint = simulation.movesOf(withExchange ? [...rates, exchange] : rates);
  const rateMoves = joint.moves.slice(0, rates.length);
  const moves = (joint.dates ? rateMoves : bumpsOf(rateMoves, BUMP)).map((each) =>
    each.map((points) => points / 100),
  );
  const { curve } = valuation;
  const curves = new CurveScenarios(curve.pillars, curve, curve.rates, moves);
  const exchangeMoves = (joint.dates && joint.moves[rates.length]) ?? new Float64Array(curves.count);
  const basis = simulationOn(state, simulation.model);
  basis.movesOf([...rates, exchange]);
  return {
    basis,
    joint,
    fallbacks:
      currency === 'JPY' || withExchange ? [] : [{ factor: exchange.factor, fallback: 'stands-still' }],
    book: new ScenarioBook(currency, valuation, curves),
    yen: exchangeMoves.map((move) => Math.exp(move)),
  };
}

const prepared = remembered<Prepared>();

/** One currency's swaps in one margin run. */
export class CurrencyRisk {
  private readonly prepared: Prepared;
  private readonly yenPerUnit: number;
  private readonly scanRange: number;

  constructor(
    private readonly state: WithSwaps,
    simulation: Simulation,
    private readonly currency: SwapCurrency,
  ) {
    const valuation = valuationOf(state, currency);
    this.yenPerUnit = Number(yenPerUnit(state, currency));
    const { horizonDays } = simulation.model;
    const widening = Math.sqrt(horizonDays / swapMarginModel.in(state).horizonDays);
    this.scanRange = Number(swapScanRanges.in(state)[currency]) * widening;
    this.prepared = prepared(
      state.swaps,
      `${currency} ${horizonDays}`,
      [valuation, this.yenPerUnit, swapRateHistories.in(state)],
      () => prepare(state, currency, simulation, valuation),
      ({ basis }) => simulation.agreesWith(basis),
    );
  }

  get fallbacks(): readonly Fallback[] {
    return this.prepared.fallbacks;
  }

  /** The value is in the currency, and the holdings are in yen. */
  of(
    account: string,
    held: readonly Swap[],
    supposed: readonly SwapTerms[],
  ): { value: Big; holdings: RiskPosition[] } {
    const { joint, book, yen } = this.prepared;
    const { value, profits } = book.resultsOf(account, held, supposed);
    for (let scenario = 0; scenario < profits.length; scenario++) {
      profits[scenario] = (profits[scenario] ?? 0) * (yen[scenario] ?? 1) * this.yenPerUnit;
    }
    if (!joint.dates) return { value, holdings: this.scanned(profits) };
    const { factors, dates, layout } = joint;
    return {
      value,
      holdings: [
        { position: `${this.currency} swaps`, exposure: { factors, dates, layout, profits }, units: 1 },
      ],
    };
  }

  /** Each rate is scanned alone: moved in step, a long swap against a short one would seem to carry no risk. */
  private scanned(profits: Float64Array): RiskPosition[] {
    const { tenors } = valuationOf(this.state, this.currency).curve;
    const stress = profits.subarray(tenors.length);
    return tenors.flatMap((tenor, index) => {
      const atRange = ((profits[index] ?? 0) * this.scanRange) / BUMP;
      if (atRange === 0 && index > 0) return [];
      const position = `${this.currency} swaps at ${tenor}`;
      const steps = SCAN_STEPS.map((step) => step * atRange);
      // The stress losses are of the whole curve, so only one of its parts carries them.
      const outcomes = Float64Array.of(...steps, ...stress.map((profit) => (index === 0 ? profit : 0)));
      const factors = this.prepared.joint.factors.slice(index, index + 1);
      return { position, exposure: { factors, layout: `scan ${position}`, profits: outcomes }, units: 1 };
    });
  }
}
