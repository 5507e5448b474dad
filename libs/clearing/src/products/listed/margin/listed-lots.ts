import { balanceOf, holdingsOf } from '../../../house/books/balances';
import { BOOKS } from '../../../house/books/chart';
import type { Exposure, Outcomes } from '../../../house/margin/model/exposure';
import type { PastMoves } from '../../../house/margin/model/past-moves';
import { Simulation } from '../../../house/margin/model/simulation';
import type { WithListed } from '../define';
import { exposureOf, type RiskTerms } from '../exposures';
import { valueOf } from '../series';
import { isOption, type Series } from '../terms';
import { ListedTerms } from './model';
import { profileOf, type RangeProfile } from './range-profile';
import type { Ranges } from './ranges';

/** One lot of a series, as margin sees it. */
export interface Lot {
  readonly terms: RiskTerms;
  readonly under: ListedTerms;
  readonly ranges: Ranges;
  readonly exposure: Exposure;
  readonly profile: RangeProfile;
  /** Yen, for an option. */
  readonly unitValue: number;
}

const remembered = new WeakMap<Series, Lot>();

function isSame(a: RiskTerms, b: RiskTerms): boolean {
  for (const field in b) if (a[field as keyof RiskTerms] !== b[field as keyof RiskTerms]) return false;
  return true;
}

/** The same object while its terms are the same, so that its scenarios are not worked out again. */
export function lotOf(series: Series, terms: RiskTerms, under: ListedTerms): Lot {
  const last = remembered.get(series);
  if (last?.under === under && isSame(last.terms, terms)) return last;
  const unitValue = isOption(series) ? valueOf(series, terms.price, 1).toNumber() : 0;
  const ranges = under.rangesOf(series);
  const exposure = exposureOf(terms, under.blendsOf(terms));
  const profile = profileOf(terms, exposure, ranges, under.model.scanRange);
  const lot = { terms, under, ranges, exposure, profile, unitValue };
  remembered.set(series, lot);
  return lot;
}

/** How much history stands behind a lot, or the least behind any of several. */
export interface Coverage {
  /** Past moves of the price: all, and those of the month's own histories. */
  moves: number;
  monthMoves: number;
  /** The same for volatility, on the price's days. Infinite where there is no option, or no history by term is sought. */
  volatilityMoves: number;
  termMoves: number;
  /** An option was given none. */
  lacksVolatility: boolean;
  lacksForward: boolean;
}

/** A lot in one run's scenarios. It is flat, since every account that holds it reads it all. */
export interface PricedLot extends RangeProfile, Readonly<Coverage>, Pick<Lot, 'ranges' | 'unitValue'> {
  readonly underlying: string;
  readonly month: number;
  readonly multiplier: number;
  readonly simulated: boolean;
  readonly outcomes: Outcomes;
}

const inCommon = new WeakMap<PastMoves, { readonly past: PastMoves; readonly days: number }>();

/** A volatility that has never moved tells nothing of how far it can. */
function daysInCommon(past: PastMoves, pastVolatility: PastMoves): number {
  const last = inCommon.get(pastVolatility);
  if (last?.past.layout === past.layout) return last.days;
  const dates = new Set(pastVolatility.asTheyWere.some((move) => move !== 0) ? pastVolatility.dates : []);
  const days = past.dates.filter((date) => dates.has(date)).length;
  inCommon.set(pastVolatility, { past, days });
  return days;
}

export function pricedLot(
  { terms, ranges, exposure, profile, unitValue }: Lot,
  simulation: Simulation,
): PricedLot {
  const past = simulation.pastOf(exposure);
  const pastVolatility = exposure.volatility && simulation.pastOf(exposure.volatility);
  return {
    underlying: terms.underlying,
    month: terms.month,
    multiplier: Number(terms.multiplier),
    simulated: past.sufficient,
    outcomes: simulation.revaluationOf(exposure),
    ranges,
    unitValue,
    scan: profile.scan,
    delta: profile.delta,
    vega: profile.vega,
    minimum: profile.minimum,
    moves: past.dates.length,
    monthMoves: exposure.blend ? past.own : 0,
    volatilityMoves: pastVolatility ? daysInCommon(past, pastVolatility) : Infinity,
    termMoves: pastVolatility && exposure.blend ? pastVolatility.own : Infinity,
    lacksVolatility: pastVolatility !== undefined && terms.volatility === undefined,
    lacksForward: pastVolatility !== undefined && terms.forward === undefined,
  };
}

export function netLotsIn({ balances }: WithListed, account: string, instrument: string): number {
  const lotsIn = (book: string): number => Number(balanceOf(balances, book, account, instrument));
  return lotsIn(BOOKS.long) + lotsIn(BOOKS.short);
}

/** Long less short, by instrument; zero where they cancel. */
export function netLotsOf({ balances }: WithListed, account: string): Map<string, number> {
  const lots = new Map<string, number>();
  for (const book of [BOOKS.long, BOOKS.short]) {
    holdingsOf(balances, book, account).forEach((held, instrument) => {
      lots.set(instrument, (lots.get(instrument) ?? 0) + Number(held));
    });
  }
  return lots;
}
