import type { Decimal } from '@seisan/kernel';
import type { Exposure } from '../../../house/margin/model/exposure';
import { SCAN_STEPS } from '../../../house/margin/model/scenarios';
import { moveOf } from '../../../house/margin/model/stress';
import { movesByOf, type RiskTerms } from '../exposures';
import { PRODUCTS } from '../products';
import type { Ranges } from './ranges';
import { volatilityWeightAt } from './volatility-histories';

/** Volatility stands, rises and falls. The first of two equal losses is the one named. */
export const VOLATILITY_STEPS = ['', ', volatility up', ', volatility down'] as const;

export const SCAN_POINTS = VOLATILITY_STEPS.length * SCAN_STEPS.length;

/** What one lot gains, in yen, when its product is moved through its ranges. */
export interface RangeProfile {
  /** At each step of the price, for each step of volatility in turn. */
  readonly scan: readonly number[];
  /** When its month alone rises by the spread range. */
  readonly delta: number;
  /** When its volatility alone rises by its range. */
  readonly vega: number;
  /** Yen: the least risk in being short of it. */
  readonly minimum: number;
}

/** A percentage of a price near zero is no range at all, so it is taken of at least this many ticks. */
const NEAR_ZERO_TICKS = 1000;
/** What such a price is scanned by if its product has no range of its own. */
const SCAN_TICKS = 120;

type Sized = Pick<RiskTerms, 'kind' | 'tick' | 'month'>;

const nearZero = ({ kind, tick }: Sized): number =>
  movesByOf(kind) === 'difference' ? NEAR_ZERO_TICKS * Number(tick) : 0;

function inPoints(terms: Sized, level: number, range: Decimal): number {
  if (PRODUCTS[terms.kind].quotesRate) return Number(range);
  return (Math.max(Math.abs(level), nearZero(terms)) * Number(range)) / 100;
}

/** A rate is the better known the nearer it is: within a year its range shrinks by the root of the time, to a third. */
function openShareOf({ kind, month }: Sized): number {
  return PRODUCTS[kind].quotesRate ? Math.min(Math.max(Math.sqrt(month / 365), 1 / 3), 1) : 1;
}

/** How far a level is scanned each way, in its own units. `usual` is the model's percent. */
export function priceRangeOf(terms: Sized, level: number, { price }: Ranges, usual: Decimal): number {
  if (price !== undefined) return inPoints(terms, level, price) * openShareOf(terms);
  if (Math.abs(level) < nearZero(terms)) return SCAN_TICKS * Number(terms.tick);
  return (Math.abs(level) * Number(usual)) / 100;
}

export function profileOf(
  terms: RiskTerms,
  exposure: Exposure,
  ranges: Ranges,
  usual: Decimal,
): RangeProfile {
  const { level } = exposure;
  const profitAt = (change: number, volatilityGrowth: number): number => {
    const move = moveOf(exposure, change);
    return exposure.profitAt(move, Math.exp(move), volatilityGrowth);
  };
  const range = priceRangeOf(terms, level, ranges, usual);
  const spread = inPoints(terms, level, ranges.spread);
  const rise = 1 + (Number(ranges.volatility) / 100) * volatilityWeightAt(terms.days ?? 0);
  // Pushed, since `flatMap` would box each float, and every account that holds the lot reads them all.
  const scan: number[] = [];
  for (const growth of [1, rise, 1 / rise])
    for (const step of SCAN_STEPS) scan.push(profitAt(step * range, growth));
  return {
    scan,
    delta: (profitAt(spread, 1) - profitAt(-spread, 1)) / 2,
    vega: (profitAt(0, rise) - profitAt(0, 1 / rise)) / 2,
    minimum: terms.right ? (level * Number(terms.multiplier) * Number(ranges.shortOption)) / 100 : 0,
  };
}
