import { big, type Decimal, decimal, OWN_RULE, roundHalfUp } from '@seisan/kernel';
import { bandTable, compareClose, percentFor } from '../../house/market-data/price-bands';
import type { Comparison } from '../../house/market-data/price-check';
import { finalPriceToday } from '../../house/market-data/prices';
import type { Band } from '../../house/market-data/state';
import { defineParameter } from '../../house/parameters/parameter';
import { previousPrice } from './closing-prices';
import type { WithListed } from './define';
import { positionOf } from './positions';
import type { Kind } from './products';
import { expiresToday, productOf, valueOf } from './series';
import { isOption, Series } from './terms';

const USUAL_BANDS: Readonly<Record<Kind, Decimal>> = {
  'index-future': '15',
  'index-option': '15',
  'currency-future': '8',
  'jgb-future': '3',
  'mini-jgb-future': '3',
  'tona-future': '0.5',
  'jgb-future-option': '3',
  'securities-option': '30',
  'metal-future': '15',
  'metal-cash-future': '15',
  'metal-option': '15',
  'rubber-future': '15',
  'rubber-cash-future': '15',
  'energy-future': '30',
  'energy-cash-future': '30',
  'agricultural-future': '15',
  'sugar-future': '15',
};

const seriesBands = defineParameter<Record<string, Decimal>>({
  name: 'series-price-bands',
  summary:
    "Percent by which a future's price may move in a day, and an option's as a part of its strike: by underlying, or by kind",
  rule: OWN_RULE,
  source: 'seisan',
  type: bandTable,
  initial: USUAL_BANDS,
});

/** An option's price can rightly grow a hundredfold, but by no more than its underlying moves. */
export function bandOfSeries(state: WithListed, series: Series): Band {
  const { underlying, kind, strike } = series;
  const percent = percentFor(seriesBands.in(state), [underlying, kind]) ?? USUAL_BANDS[kind];
  const isNew = !isOption(series) && previousPrice(state, series) === undefined;
  return { percent, of: strike, firstFrom: isNew ? tradedAt(state, series) : undefined };
}

/** The average price of a new future's trades, read from an account that has only bought or only sold. */
function tradedAt(state: WithListed, series: Series): Decimal | undefined {
  for (const [account, values] of state.listed.carriedValues) {
    const carried = values.get(series.instrument);
    if (carried === undefined) continue;
    const { long, short } = positionOf(state, account, series);
    if ((long === 0) !== (short === 0))
      return decimal(roundHalfUp(big(carried).div(valueOf(series, 1, long - short)), 4));
  }
  return undefined;
}

/** What lies under a JGB or a rate future may be a yield, for which a percentage of the last means nothing. */
export function bandOfUnderlying(state: WithListed, underlying: string): Band | undefined {
  for (const series of state.listed.series.values()) {
    if (series.underlying !== underlying || productOf(series).qualification === 'jgb-futures') continue;
    return { percent: bandOfSeries(state, series).percent };
  }
  return undefined;
}

/** Against the last price of a future that it settles, or else the underlying's last close. */
export function compareFinalPrice(state: WithListed, underlying: string, price: Decimal): Comparison {
  const final = {
    instrument: underlying,
    sort: 'final',
    price,
    held: finalPriceToday(state, underlying),
  } as const;
  for (const series of state.listed.series.values()) {
    if (series.underlying !== underlying || isOption(series) || !expiresToday(state, series)) continue;
    const last = previousPrice(state, series);
    if (last !== undefined) return { ...final, last, band: bandOfSeries(state, series) };
  }
  return { ...compareClose(state, underlying, price), ...final };
}
