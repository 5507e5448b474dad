import type { Rejection } from '@seisan/kernel';
import { finalPriceOf, refuseIfAnyMissing } from '../../house/day/missing-prices';
import { closeToday } from '../../house/market-data/prices';
import { closingPrice, exercisePrice, standingPrice } from './closing-prices';
import { cascadesToday, monthsOf } from './commodities/cascade';
import { priceByRule } from './commodities/settlement-price';
import type { WithListed } from './define';
import { holdersIn } from './positions';
import { expiresToday, productOf } from './series';
import { isOption, type OptionSeries, type Series } from './terms';

function missingForFuture(state: WithListed, series: Series): string[] {
  if (cascadesToday(state, series)) {
    const unpriced = monthsOf(state, series).filter((month) => !standingPrice(state, month));
    const isPriced = standingPrice(state, series) ?? priceByRule(state, series);
    return [...(isPriced ? [] : [series]), ...unpriced].map(({ instrument }) => instrument);
  }
  if (closingPrice(state, series) !== undefined || priceByRule(state, series)) return [];
  const final = productOf(series).settlesIn === 'cash' && expiresToday(state, series);
  return [final ? finalPriceOf(series.underlying) : series.instrument];
}

function missingForOption(state: WithListed, series: OptionSeries): string[] {
  const { instrument, underlying, future } = series;
  const reference = future ?? `the close of ${underlying}`;
  const hasExercisePrice = exercisePrice(state, series) !== undefined;
  if (expiresToday(state, series)) {
    if (hasExercisePrice) return [];
    return [productOf(series).settlesIn === 'cash' ? finalPriceOf(underlying) : reference];
  }

  // Margin revalues an option from its forward, or else from its future's price or its underlying's close.
  const quote = standingPrice(state, series);
  const hasLevel = future === undefined ? (closeToday(state, underlying) ?? 0) > 0 : hasExercisePrice;
  const needsLevel = quote?.forward === undefined || state.listed.declarations.has(instrument);
  return [...(quote ? [] : [instrument]), ...(needsLevel && !hasLevel ? [reference] : [])];
}

export function refuseIfPricesMissing(state: WithListed): Rejection | undefined {
  const missingFor = (series: Series): string[] =>
    isOption(series) ? missingForOption(state, series) : missingForFuture(state, series);
  const missing = [...holdersIn(state, (series) => missingFor(series).length > 0).keys()].flatMap(missingFor);
  return refuseIfAnyMissing(
    missing,
    'SEC-73-21',
    `${state.day.businessDate} cannot close without a price for`,
  );
}
