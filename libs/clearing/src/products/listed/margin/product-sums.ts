import type { RiskPosition } from '../../../house/margin/model/exposure';
import type { Coverage, PricedLot } from './listed-lots';
import { SCAN_POINTS } from './range-profile';
import type { Ranges } from './ranges';

/** A position, with what one lot of it gains at each point of the scan. A sum of positions has no scan. */
export interface ListedHolding extends RiskPosition {
  readonly scan?: readonly number[];
}

/** See `RangeProfile`. */
export interface MonthSum {
  delta: number;
  vega: number;
}

/** An account's positions on one underlying, added up. */
export interface ProductSum extends Coverage {
  readonly underlying: string;
  readonly ranges: Ranges;
  /** It has history enough. */
  readonly simulated: boolean;
  readonly scan: number[];
  /** By days to the month's end. */
  readonly months: Map<number, MonthSum>;
  /** Yen, for its short options. */
  minimum: number;
  /** Lots times multiplier, in the series that it is net long of, and in those that it is net short of. */
  long: number;
  short: number;
  largestMultiplier: number;
}

function emptySum({ underlying, ranges, simulated }: PricedLot): ProductSum {
  return {
    underlying,
    ranges,
    simulated,
    scan: Array<number>(SCAN_POINTS).fill(0),
    months: new Map(),
    minimum: 0,
    long: 0,
    short: 0,
    largestMultiplier: 0,
    moves: Infinity,
    monthMoves: Infinity,
    volatilityMoves: Infinity,
    termMoves: Infinity,
    lacksVolatility: false,
    lacksForward: false,
  };
}

function copyOf(sum: ProductSum): ProductSum {
  const months = new Map(Array.from(sum.months, ([days, month]) => [days, { ...month }]));
  return { ...sum, scan: [...sum.scan], months };
}

/** Smaller than any multiplier, and larger than what adding and taking away floats leaves. */
const NOTHING = 1e-6;

/** An account's positions by product. One whose months are partly simulated and partly scanned counts as two. */
export class ProductSums {
  private readonly simulated = new Map<string, ProductSum>();
  private readonly scanned = new Map<string, ProductSum>();
  /** Changes wait here until the sums are read, since a stress test and a run's groundwork never read them. */
  private readonly waiting = { lots: [] as PricedLot[], before: [] as number[], changes: [] as number[] };

  constructor(start?: ProductSums) {
    for (const sum of start?.held() ?? []) this.placeOf(sum.simulated).set(sum.underlying, copyOf(sum));
  }

  held(): ProductSum[] {
    const { lots, before, changes } = this.waiting;
    lots.forEach((lot, place) => this.takeIn(lot, before[place] ?? 0, changes[place] ?? 0));
    lots.length = before.length = changes.length = 0;
    return [...this.simulated.values(), ...this.scanned.values()].filter(
      ({ long, short }) => long + short > NOTHING,
    );
  }

  /** Takes in a change to the net position in one series. */
  add(lot: PricedLot, before: number, lots: number): void {
    this.waiting.lots.push(lot);
    this.waiting.before.push(before);
    this.waiting.changes.push(lots);
  }

  private takeIn(lot: PricedLot, before: number, lots: number): void {
    const place = this.placeOf(lot.simulated);
    let sum = place.get(lot.underlying);
    if (!sum) place.set(lot.underlying, (sum = emptySum(lot)));

    const { scan } = sum;
    for (let point = 0; point < SCAN_POINTS; point++)
      scan[point] = (scan[point] ?? 0) + lots * (lot.scan[point] ?? 0);
    let month = sum.months.get(lot.month);
    if (!month) sum.months.set(lot.month, (month = { delta: 0, vega: 0 }));
    month.delta += lots * lot.delta;
    month.vega += lots * lot.vega;

    const written = Math.max(-before - lots, 0) - Math.max(-before, 0);
    sum.minimum += written * lot.minimum;
    sum.short += written * lot.multiplier;
    sum.long += (lots + written) * lot.multiplier;
    sum.largestMultiplier = Math.max(sum.largestMultiplier, lot.multiplier);

    sum.moves = Math.min(sum.moves, lot.moves);
    sum.monthMoves = Math.min(sum.monthMoves, lot.monthMoves);
    sum.volatilityMoves = Math.min(sum.volatilityMoves, lot.volatilityMoves);
    sum.termMoves = Math.min(sum.termMoves, lot.termMoves);
    sum.lacksVolatility ||= lot.lacksVolatility;
    sum.lacksForward ||= lot.lacksForward;
  }

  private placeOf(simulated: boolean): Map<string, ProductSum> {
    return simulated ? this.simulated : this.scanned;
  }
}
