import { type Decimal, decimal } from '@seisan/kernel';
import { ownersIn } from '../../../house/books/balances';
import { BOOKS } from '../../../house/books/chart';
import { afterPreparing } from '../../../house/day/plans';
import { planFor } from '../../../house/define';
import { closeToday } from '../../../house/market-data/prices';
import { HistoriesGrown } from '../../../house/market-data/record-history';
import type { Stage } from '../define';
import { countOpenInterest, openInterestHistoryOf, openInterestWorthKeeping } from './large-positions';
import { closesByTerm, monthsByUnderlying } from './month-histories';
import { readingsByUnderlying, volatilitiesByTerm } from './volatility-histories';

const PLACES = 8;

/** Futures and volatility by term, and open interest. A figure that the market has given for today stands. */
export const growHistories: Stage = {
  name: 'grow-histories',
  plan(state) {
    const months = monthsByUnderlying(state);
    const readings = readingsByUnderlying(state);
    const bySeries = new Map<string, number>();
    const counting = Array.from(
      ownersIn(state.balances, BOOKS.long).values(),
      (longs) => () => countOpenInterest(bySeries, longs),
    );
    let interest: ReadonlyMap<string, number> | undefined;
    const growing = planFor(
      new Set(Array.from(state.listed.series.values(), ({ underlying }) => underlying)),
      (underlying) => underlying,
      (underlying) => {
        const open = (interest ??= openInterestWorthKeeping(state, bySeries)).get(underlying);
        const closes = [
          ...closesByTerm(state, underlying, months.get(underlying) ?? []),
          ...volatilitiesByTerm(underlying, readings.get(underlying) ?? []),
          ...(open === undefined ? [] : [[openInterestHistoryOf(underlying), open] as const]),
        ]
          .filter(([history, close]) => closeToday(state, history) === undefined && Number.isFinite(close))
          .map(([history, close]): [string, Decimal] => [history, decimal(close.toFixed(PLACES))]);
        const date = state.day.businessDate;
        return closes.length > 0
          ? [HistoriesGrown({ date, underlying, closes: Object.fromEntries(closes) })]
          : [];
      },
    );
    return afterPreparing(counting, growing);
  },
};
