import { addDays, type Decimal } from '@seisan/kernel';
import { black76, impliedVolatility, type OptionPricer, type Right } from '@seisan/pricing';
import {
  type Blend,
  type Exposure,
  linearExposure,
  type MovesBy,
  type RiskFactor,
} from '../../house/margin/model/exposure';
import type { Quotes } from '../../house/margin/quotes';
import type { SettlementPrice } from '../../house/market-data/state';
import type { WithListed } from './define';
import { isOption, type Kind, PRODUCTS, type Series } from './terms';

/**
 * All that a series' exposure is worked out from. Margin keeps the exposure for as long as each field is the
 * same, so every one is a plain value, and quick to find.
 */
export interface RiskTerms {
  readonly kind: Kind;
  readonly underlying: string;
  readonly multiplier: Decimal;
  readonly tick: Decimal;
  readonly price: Decimal;
  /** Calendar days to the end of its month: for an option on a future, that future's. */
  readonly month: number;
  readonly right?: Right;
  readonly strike?: Decimal;
  readonly days?: number;
  readonly rate?: Decimal;
  readonly volatility?: Decimal;
  readonly forward?: Decimal;
  /** The underlying's, where there is no forward. */
  readonly level?: number;
}

/** Nothing for an option with neither a forward nor a price for its underlying. */
export function riskTermsOf(
  { listed }: WithListed,
  series: Series,
  quote: SettlementPrice,
  quotes: Quotes,
): RiskTerms | undefined {
  const { kind, underlying, multiplier, tick, right, strike, future, lastTradingDay } = series;
  const { price, rate, volatility } = quote;
  const month = quotes.daysToExercise(
    (future && listed.series.get(future)?.lastTradingDay) ?? lastTradingDay,
  );
  if (!isOption(series)) return { kind, underlying, multiplier, tick, price, month };

  const forward = (future === undefined ? undefined : quotes.quoteOf(future)?.price) ?? quote.forward;
  const level = forward === undefined ? quotes.levelOf(underlying, quote.date) : undefined;
  if (forward === undefined && (level ?? 0) <= 0) return undefined;
  // An option that gives futures or shares ends on its last trading day, and not on the day after.
  const inCash = PRODUCTS[kind].settlesIn === 'cash';
  const days = quotes.daysToExercise(inCash ? lastTradingDay : addDays(lastTradingDay, -1));
  return {
    kind,
    underlying,
    multiplier,
    tick,
    price,
    month,
    right,
    strike,
    days,
    rate,
    volatility,
    forward,
    level,
  };
}

/** Where past moves come from, if not from the underlying's one history and that of its volatility. */
export interface Blends {
  readonly price?: Blend;
  readonly volatility?: Blend;
}

/** The history of an underlying's at-the-money volatility, in percent a year. */
export function volatilityHistoryOf(underlying: string): string {
  return `${underlying}.VOL`;
}

export function futureExposure(underlying: string, price: number, multiplier: number): Exposure {
  return linearExposure({ factor: underlying, movesBy: 'log-return', level: price }, multiplier);
}

/** Full revaluation. A profit is one model price less another, so a gap between model and market drops out. */
class OptionExposure implements Exposure {
  readonly factor: string;
  readonly movesBy = 'log-return';
  /** The forward. */
  readonly level: number;
  readonly blend?: Blend;
  /** It moves in proportion to the volatility at the money. */
  readonly volatility: RiskFactor;
  private readonly priceAt: OptionPricer;
  private readonly moneyness: number;
  private readonly today: number;
  private readonly multiplier: number;

  constructor(terms: RiskTerms, right: Right, blends: Blends) {
    const { underlying, days = 0, level = 0 } = terms;
    const rate = Number(terms.rate ?? 0);
    const forward = Number(terms.forward ?? level * Math.exp((rate / 100) * (days / 365)));
    const priceAt = black76({ right, strike: Number(terms.strike), days, rate });
    const volatility = Number(terms.volatility ?? impliedVolatility(priceAt, forward, Number(terms.price)));

    this.factor = underlying;
    this.level = forward;
    this.blend = blends.price;
    this.volatility = {
      factor: volatilityHistoryOf(underlying),
      movesBy: 'log-return',
      level: volatility,
      blend: blends.volatility,
    };
    this.priceAt = priceAt;
    this.moneyness = Math.log(forward / Number(terms.strike));
    this.today = priceAt(forward, volatility);
    this.multiplier = Number(terms.multiplier);
  }

  profitAt(move: number, growth: number, volatilityGrowth: number): number {
    const price = this.priceAt(
      this.level * growth,
      this.volatility.level * volatilityGrowth,
      this.moneyness + move,
    );
    return this.multiplier * (price - this.today);
  }
}

/** A rate, or a price that can pass through zero, moves by differences. */
export function movesByOf(kind: Kind): MovesBy {
  const { quotesRate, signedPrice } = PRODUCTS[kind];
  return quotesRate || signedPrice ? 'difference' : 'log-return';
}

/** What a future's histories and stress scenarios are in: its price, or the rate that this quotes. */
export function levelAt(kind: Kind, price: Decimal): number {
  return PRODUCTS[kind].quotesRate ? 100 - Number(price) : Number(price);
}

/** Of one lot. */
export function exposureOf(terms: RiskTerms, blends: Blends = {}, scanRange?: number): Exposure {
  if (terms.right) return new OptionExposure(terms, terms.right, blends);
  const { kind, underlying: factor, price, multiplier } = terms;
  return linearExposure(
    { factor, movesBy: movesByOf(kind), level: levelAt(kind, price), scanRange, blend: blends.price },
    PRODUCTS[kind].quotesRate ? -Number(multiplier) : Number(multiplier),
  );
}
