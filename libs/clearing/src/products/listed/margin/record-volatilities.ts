import { compareText, daysBetween, type Decimal, entryOf } from '@seisan/kernel';
import { planFor } from '../../../house/define';
import { volatilityHistoryOf } from '../../../house/margin/model/exposure';
import { closeToday, settlementPriceToday } from '../../../house/market-data/prices';
import { HistoryRecorded } from '../../../house/market-data/record-history';
import type { Stage, WithListed } from '../define';
import { isOption } from '../terms';

/** Volatility is erratic in a month's last weeks, so the next month is read instead. */
const FEWEST_DAYS_LEFT = 20;

interface Reading {
  readonly instrument: string;
  readonly daysLeft: number;
  /** Of the strike from the forward, as a fraction of it. */
  readonly distance: number;
  readonly volatility: Decimal;
}

function readingsByUnderlying(state: WithListed): Map<string, Reading[]> {
  const readings = new Map<string, Reading[]>();
  for (const series of state.listed.series.values()) {
    const { instrument, underlying } = series;
    const { volatility, forward = closeToday(state, underlying) } =
      settlementPriceToday(state, instrument) ?? {};
    if (!isOption(series) || volatility === undefined || Number(volatility) === 0 || !forward) continue;
    const daysLeft = daysBetween(state.day.businessDate, series.lastTradingDay);
    const distance = Math.abs(Number(series.strike) / Number(forward) - 1);
    if (daysLeft < FEWEST_DAYS_LEFT) continue;
    entryOf(readings, underlying, () => []).push({ instrument, daysLeft, distance, volatility });
  }
  return readings;
}

function nearer(a: Reading, b: Reading): Reading {
  const order = a.daysLeft - b.daysLeft || a.distance - b.distance || compareText(a.instrument, b.instrument);
  return order <= 0 ? a : b;
}

/** Adds the nearest month's volatility at the money to its history, unless the market has given today's. */
export const recordVolatilities: Stage = {
  name: 'record-volatilities',
  plan: (state) =>
    planFor(
      readingsByUnderlying(state),
      ([underlying]) => underlying,
      ([underlying, readings]) => {
        const history = volatilityHistoryOf(underlying);
        if (closeToday(state, history) !== undefined) return [];
        const close = { date: state.day.businessDate, price: readings.reduce(nearer).volatility };
        return [HistoryRecorded({ underlying: history, closes: [close] })];
      },
    ),
};
