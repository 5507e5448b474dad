import type { Blend, Exposure, WeightedHistory } from '../../../house/margin/model/exposure';
import { Simulation } from '../../../house/margin/model/simulation';
import type { Quotes } from '../../../house/margin/quotes';
import { TEN_YEAR_BASKET } from '../../listed/delivery/conversion-factor';
import { exposureOf, levelAt, riskTermsOf } from '../../listed/exposures';
import { listedTermsOf } from '../../listed/margin/model';
import { monthBlend } from '../../listed/margin/month-histories';
import { priceRangeOf } from '../../listed/margin/range-profile';
import { productOf } from '../../listed/series';
import { Series } from '../../listed/terms';
import type { WithSwaps } from '../define';
import { rateHistoryOf } from './model';

/** A fraction: about the coupon and yield of a bond that is delivered. Its duration hardly depends on it. */
const USUAL_YIELD = 0.015;

const LONGEST_TENOR_YEARS = 60;

/**
 * The history behind the swap curve that a future follows, and how far it moves for a point of it. A JGB future follows
 * the shortest bond in its basket, which is the cheapest while yields are below the notional coupon. A forward rate
 * moves about as the par rate of twice its term.
 */
function curveStandIn(state: WithSwaps, series: Series, days: number): WeightedHistory {
  const historyAt = (years: number): string =>
    rateHistoryOf(state, 'JPY', `${Math.min(Math.max(Math.round(years), 1), LONGEST_TENOR_YEARS)}Y`);
  if (productOf(series).quotesRate) return { history: historyAt((2 * days) / 365), weight: 1 };
  const years = (series.basket ?? TEN_YEAR_BASKET).fromMonths / 12;
  const duration = (1 - (1 + USUAL_YIELD) ** -years) / USUAL_YIELD;
  return { history: historyAt(years), movesBy: 'difference', weight: -duration / 100 };
}

export interface FutureBesideSwaps {
  readonly exposure: Exposure;
  readonly followsCurve: boolean;
}

/**
 * One lot of a cross-margined future, in the swaps' scenarios. It moves as listed margin has it if that history is long
 * enough. Otherwise the curve's histories stand in for the days that it lacks, so that it hedges from the first day.
 */
export function futureBesideSwaps(
  state: WithSwaps,
  instrument: string,
  quotes: Quotes,
  simulation: Simulation,
): FutureBesideSwaps | undefined {
  const [series, quote] = [state.listed.series.get(instrument), quotes.quoteOf(instrument)];
  const terms = series && quote && riskTermsOf(state, series, quote, quotes);
  if (!series || !terms) return undefined;
  const { kind, underlying, month, price } = terms;
  const listed = listedTermsOf(state);
  const range = priceRangeOf(
    terms,
    levelAt(kind, price),
    listed.rangesOf(series),
    simulation.model.scanRange,
  );
  const widening = listed.model.byProduct
    ? Math.sqrt(simulation.model.horizonDays / listed.model.horizonDays)
    : 1;
  const movedBy = (blend?: Blend): Exposure => exposureOf(terms, { price: blend }, range * widening);

  const own = movedBy(listed.model.byProduct ? monthBlend(kind, underlying, month) : undefined);
  if (simulation.pastOf(own).sufficient) return { exposure: own, followsCurve: false };
  const byCurve = movedBy(monthBlend(kind, underlying, month, curveStandIn(state, series, month)));
  const followsCurve = simulation.pastOf(byCurve).sufficient;
  return { exposure: followsCurve ? byCurve : own, followsCurve };
}
