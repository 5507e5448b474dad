import { compareText, daysBetween, type Decimal, entryOf } from '@seisan/kernel';
import { planFor } from '../../../house/define';
import { blendOf, pointsAround } from '../../../house/margin/model/blends';
import type { Blend } from '../../../house/margin/model/exposure';
import { closeToday, settlementPriceToday } from '../../../house/market-data/prices';
import { HistoryRecorded } from '../../../house/market-data/record-history';
import type { Stage, WithListed } from '../define';
import { volatilityHistoryOf } from '../exposures';
import { isOption } from '../terms';

/** Volatility is erratic in a month's last weeks, so the next month is read instead. */
const FEWEST_DAYS_LEFT = 20;

/** Days to exercise. An option takes the history of the nearest, by ratio. */
const TERMS = [15, 30, 60, 120, 240, 480];
/** A term is read from a month with at least a week left, and with a strike this near the forward. */
const FEWEST_DAYS_FOR_A_TERM = 7;
const AT_THE_MONEY = 0.05;

const termHistoryOf = (underlying: string, term: number): string =>
  `${volatilityHistoryOf(underlying)}.${term}D`;

/** How far volatility moves at a term, against how far it does at 30 days: less by the root of the term. */
export function volatilityWeightAt(days: number): number {
  return Math.sqrt(30 / Math.max(days, 15));
}

/** Where a term has no move of its own, the nearest month's is taken, by its weight. */
export function volatilityBlend(underlying: string, days: number): Blend {
  const term = TERMS.find((each) => days < each * Math.SQRT2) ?? Math.max(...TERMS);
  const standIn = { history: volatilityHistoryOf(underlying), weight: volatilityWeightAt(term) };
  return blendOf([{ history: termHistoryOf(underlying, term), weight: 1, standIn }]);
}

export interface Reading {
  readonly instrument: string;
  readonly daysLeft: number;
  /** Of the strike from the forward, as a fraction of it. */
  readonly distance: number;
  readonly volatility: Decimal;
}

export function readingsByUnderlying(state: WithListed): Map<string, Reading[]> {
  const readings = new Map<string, Reading[]>();
  for (const series of state.listed.series.values()) {
    const { instrument, underlying } = series;
    const { volatility, forward = closeToday(state, underlying) } =
      settlementPriceToday(state, instrument) ?? {};
    if (!isOption(series) || volatility === undefined || Number(volatility) === 0 || !forward) continue;
    const daysLeft = daysBetween(state.day.businessDate, series.lastTradingDay);
    const distance = Math.abs(Number(series.strike) / Number(forward) - 1);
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
        const settled = readings.filter(({ daysLeft }) => daysLeft >= FEWEST_DAYS_LEFT);
        if (settled.length === 0 || closeToday(state, history) !== undefined) return [];
        const close = { date: state.day.businessDate, price: settled.reduce(nearer).volatility };
        return [HistoryRecorded({ underlying: history, closes: [close] })];
      },
    ),
};

/** Volatility at the money, in a straight line between the months. A term with no month within twice of it has none. */
export function volatilitiesByTerm(
  underlying: string,
  readings: readonly Reading[],
): [history: string, close: number][] {
  const byMonth = new Map<number, Reading>();
  for (const reading of readings) {
    const { daysLeft, distance } = reading;
    if (daysLeft < FEWEST_DAYS_FOR_A_TERM || distance > AT_THE_MONEY) continue;
    byMonth.set(daysLeft, nearer(byMonth.get(daysLeft) ?? reading, reading));
  }
  const months = [...byMonth.values()].sort((a, b) => a.daysLeft - b.daysLeft);
  return TERMS.filter((term) =>
    months.some(({ daysLeft }) => daysLeft <= term * 2 && term <= daysLeft * 2),
  ).map((term) => [
    termHistoryOf(underlying, term),
    pointsAround(months, ({ daysLeft }) => daysLeft, term).reduce(
      (sum, [{ volatility }, weight]) => sum + weight * Number(volatility),
      0,
    ),
  ]);
}
