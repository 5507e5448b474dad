import { addDays, type Decimal } from '@seisan/kernel';
import { black76, impliedVolatility, type OptionPricer, type Right } from '@seisan/pricing';
import {
  type Exposure,
  linearExposure,
  type RiskFactor,
  volatilityFactor,
} from '../../house/margin/model/exposure';
import type { Quotes } from '../../house/margin/quotes';
import type { SettlementPrice } from '../../house/market-data/state';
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
export function riskTermsOf(series: Series, quote: SettlementPrice, quotes: Quotes): RiskTerms | undefined {
  const { kind, underlying, multiplier, tick, right, strike, future, lastTradingDay } = series;
  const { price, rate, volatility } = quote;
  if (!isOption(series)) return { kind, underlying, multiplier, tick, price };

  const forward = (future === undefined ? undefined : quotes.quoteOf(future)?.price) ?? quote.forward;
  const level = forward === undefined ? quotes.levelOf(underlying, quote.date) : undefined;
  if (forward === undefined && (level ?? 0) <= 0) return undefined;
  // An option that gives futures or shares ends on its last trading day, and not on the day after.
  const inCash = PRODUCTS[kind].settlesIn === 'cash';
  const days = quotes.daysToExercise(inCash ? lastTradingDay : addDays(lastTradingDay, -1));
  return { kind, underlying, multiplier, tick, price, right, strike, days, rate, volatility, forward, level };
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
  readonly volatility: RiskFactor;
  private readonly priceAt: OptionPricer;
  private readonly moneyness: number;
  private readonly today: number;
  private readonly multiplier: number;

  constructor(terms: RiskTerms, right: Right) {
    const { underlying, days = 0, level = 0 } = terms;
    const rate = Number(terms.rate ?? 0);
    const forward = Number(terms.forward ?? level * Math.exp((rate / 100) * (days / 365)));
    const priceAt = black76({ right, strike: Number(terms.strike), days, rate });
    const volatility = Number(terms.volatility ?? impliedVolatility(priceAt, forward, Number(terms.price)));

    this.factor = underlying;
    this.level = forward;
    this.volatility = volatilityFactor(underlying, volatility);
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

/** A percentage of a level near zero is no range at all, so with too little history these scan by ticks. */
const NEAR_ZERO_TICKS = 1000;
const SCAN_TICKS = 120;

/** A rate, or a price that can pass through zero, moves by differences. */
function differenceExposure({ underlying, tick }: RiskTerms, level: number, yenPerPoint: number): Exposure {
  const nearZero = Math.abs(level) < NEAR_ZERO_TICKS * Number(tick);
  const scanRange = nearZero ? SCAN_TICKS * Number(tick) : undefined;
  return linearExposure({ factor: underlying, movesBy: 'difference', level, scanRange }, yenPerPoint);
}

/** Of one lot. */
export function exposureOf(terms: RiskTerms): Exposure {
  if (terms.right) return new OptionExposure(terms, terms.right);
  const [price, multiplier] = [Number(terms.price), Number(terms.multiplier)];
  const { quotesRate, signedPrice } = PRODUCTS[terms.kind];
  if (quotesRate) return differenceExposure(terms, 100 - price, -multiplier);
  return signedPrice
    ? differenceExposure(terms, price, multiplier)
    : futureExposure(terms.underlying, price, multiplier);
}
