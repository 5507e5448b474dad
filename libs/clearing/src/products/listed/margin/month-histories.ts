import { daysBetween, type Decimal, decimal, type DomainEvent, entryOf, type IsoDate } from '@seisan/kernel';
import { businessDaysAfter } from '../../../house/day/business-days';
import { blendOf, pointsAround } from '../../../house/margin/model/blends';
import type { Blend, MovesBy, WeightedHistory } from '../../../house/margin/model/exposure';
import { Quotes } from '../../../house/margin/quotes';
import { closeOnOrBefore, settlementPriceToday } from '../../../house/market-data/prices';
import { HistoryRecorded } from '../../../house/market-data/record-history';
import type { WithListed } from '../define';
import { levelAt, movesByOf } from '../exposures';
import { type Kind, PRODUCTS } from '../products';
import { tradingHasEnded } from '../series';
import { isOption, Series } from '../terms';

/**
 * Histories of futures by time to expiry. Each is chained from the day's changes in the months around its term, so
 * that it holds what a position made or lost, and never the step from one month to the next.
 */

/** Calendar days to expiry. */
const TERMS = [7, 30, 60, 120, 240, 480, 960];

const monthHistoryOf = (underlying: string, term: number): string => `${underlying}.${term}D`;

/** The underlying's moves stand in for a month's, except that the overnight rate says nothing of a later one. */
function usualStandIn(kind: Kind, underlying: string): WeightedHistory | undefined {
  return PRODUCTS[kind].quotesRate ? undefined : { history: underlying, weight: 1 };
}

/** A month moves in a straight line between the terms on either side of it. */
export function monthBlend(
  kind: Kind,
  underlying: string,
  days: number,
  standIn = usualStandIn(kind, underlying),
): Blend {
  return blendOf(
    pointsAround(TERMS, (term) => term, days).map(([term, weight]) => ({
      history: monthHistoryOf(underlying, term),
      weight,
      standIn,
    })),
  );
}

export interface PricedMonth {
  readonly days: number;
  readonly movesBy: MovesBy;
  readonly level: number;
  /** Since its last settlement price. Not a number if it had none. */
  readonly move: number;
}

/** The futures that have a price today, nearest first. */
export function monthsByUnderlying(state: WithListed): Map<string, PricedMonth[]> {
  const quotes = new Quotes(state);
  const months = new Map<string, PricedMonth[]>();
  for (const series of state.listed.series.values()) {
    const { instrument, underlying, kind, lastTradingDay } = series;
    const quote = isOption(series) ? undefined : settlementPriceToday(state, instrument);
    if (!quote || tradingHasEnded(state, series)) continue;
    const [movesBy, level] = [movesByOf(kind), levelAt(kind, quote.price)];
    const before = quote.previous === undefined ? NaN : levelAt(kind, quote.previous);
    const move = movesBy === 'difference' ? level - before : Math.log(level / before);
    entryOf(months, underlying, () => []).push({
      days: quotes.daysToExercise(lastTradingDay),
      movesBy,
      level,
      move,
    });
  }
  for (const each of months.values()) each.sort((a, b) => a.days - b.days);
  return months;
}

function atTerm(months: readonly PricedMonth[], term: number, field: 'level' | 'move'): number {
  return pointsAround(months, ({ days }) => days, term).reduce(
    (sum, [month, weight]) => sum + weight * month[field],
    0,
  );
}

/** A history starts at the price for its term. On a day when no month has an earlier price it gains nothing. */
export function closesByTerm(
  state: WithListed,
  underlying: string,
  months: readonly PricedMonth[],
): [history: string, close: number][] {
  const moved = months.filter(({ move }) => Number.isFinite(move));
  return TERMS.flatMap((term): [string, number][] => {
    const history = monthHistoryOf(underlying, term);
    const last = state.marketData.histories.get(history)?.closes.at(-1);
    if (last === undefined) return months.length > 0 ? [[history, atTerm(months, term, 'level')]] : [];
    if (moved.length === 0) return [];
    const move = atTerm(moved, term, 'move');
    return [[history, moved[0]?.movesBy === 'difference' ? last + move : last * Math.exp(move)]];
  });
}

/**
 * For a corrected price: that day's close of each history, moved by the month's part in the correction. Later closes
 * stand, since the next day's move was as wrong the other way.
 */
export function regrowHistories(
  state: WithListed,
  series: Series,
  { date, was, price }: { readonly date: IsoDate; readonly was: Decimal; readonly price: Decimal },
): DomainEvent[] {
  const { underlying, kind } = series;
  if (isOption(series)) return [];
  const movesBy = movesByOf(kind);
  const [before, level] = [levelAt(kind, was), levelAt(kind, price)];
  const error = movesBy === 'difference' ? level - before : Math.log(level / before);
  const isBeside = (other: Series): boolean =>
    other.underlying === underlying &&
    !isOption(other) &&
    other.lastTradingDay >= date &&
    other !== series &&
    state.marketData.settlementPrices.has(other.instrument);
  const months = [series, ...[...state.listed.series.values()].filter(isBeside)]
    .map((month): PricedMonth => {
      const days = daysBetween(date, businessDaysAfter(state, month.lastTradingDay, 1));
      return { days, movesBy, level, move: month === series ? error : 0 };
    })
    .sort((a, b) => a.days - b.days);
  return TERMS.flatMap((term) => {
    const history = monthHistoryOf(underlying, term);
    const [close, move] = [closeOnOrBefore(state, history, date), atTerm(months, term, 'move')];
    if (close?.date !== date || move === 0 || !Number.isFinite(move)) return [];
    const regrown =
      movesBy === 'difference' ? Number(close.price) + move : Number(close.price) * Math.exp(move);
    return HistoryRecorded({ underlying: history, closes: [{ date, price: decimal(regrown.toFixed(8)) }] });
  });
}
