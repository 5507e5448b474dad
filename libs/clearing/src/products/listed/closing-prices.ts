import { big, type Decimal } from '@seisan/kernel';
import { closeOnOrBefore, finalPriceToday, settlementPriceToday } from '../../house/market-data/prices';
import type { SettlementPrice } from '../../house/market-data/state';
import type { WithListed } from './define';
import { expiresToday, productOf, tradingHasEnded } from './series';
import type { OptionSeries, Series } from './terms';

/** Today's settlement price. A series that has stopped trading stays at its last. */
export function standingPrice(state: WithListed, series: Series): SettlementPrice | undefined {
  return tradingHasEnded(state, series)
    ? state.marketData.settlementPrices.get(series.instrument)
    : settlementPriceToday(state, series.instrument);
}

/** The latest settlement price from before today. */
export function previousPrice(state: WithListed, { instrument }: Series): Decimal | undefined {
  const latest = state.marketData.settlementPrices.get(instrument);
  return latest?.date === state.day.businessDate ? latest.previous : latest?.price;
}

/** The price to which today's close marks a future: the final price if it settles in cash today, else its own. */
export function closingPrice(state: WithListed, series: Series): Decimal | undefined {
  return productOf(series).settlesIn === 'cash' && expiresToday(state, series)
    ? finalPriceToday(state, series.underlying)
    : standingPrice(state, series)?.price;
}

/** The price that tells whether an option is in the money (SEC-73-4(5), 73-18(3), 73-28(3)). */
export function exercisePrice(state: WithListed, series: OptionSeries): Decimal | undefined {
  const { underlying, future } = series;
  if (future !== undefined) {
    const month = state.listed.series.get(future);
    return month && closingPrice(state, month);
  }
  if (productOf(series).settlesIn === 'cash') return finalPriceToday(state, underlying);

  // A share that is known not to have traded today takes its latest price, unless that is from before a split.
  const today = state.day.businessDate;
  const close = closeOnOrBefore(state, underlying, today);
  const earliest =
    state.marketData.untradedOn.get(underlying) === today
      ? (state.listed.splitOn.get(underlying) ?? '')
      : today;
  const usable = close && close.date >= earliest && big(close.price).gt(0);
  return usable ? close.price : undefined;
}
