import { normalCdf } from './normal-distribution';

export type Right = 'call' | 'put';

export interface OptionTerms {
  readonly right: Right;
  readonly strike: number;
  /** Calendar days to exercise; a year is 365. */
  readonly days: number;
  /** Percent a year, compounded continuously. */
  readonly rate: number;
}

/** Prices one option at any forward and volatility (percent a year). A caller may know `ln(forward / strike)` already. */
export type OptionPricer = (forward: number, volatility: number, moneyness?: number) => number;

/** Black's 1976 model. What depends on the terms alone is worked out once. */
export function black76({ right, strike, days, rate }: OptionTerms): OptionPricer {
  const years = days / 365;
  const discount = Math.exp((-rate / 100) * years);
  const rootYears = Math.sqrt(years);
  const sign = right === 'call' ? 1 : -1;
  return (forward, volatility, moneyness = Math.log(forward / strike)) => {
    const deviation = (volatility / 100) * rootYears;
    if (deviation <= 0 || forward <= 0) return discount * Math.max(sign * (forward - strike), 0);
    const d1 = moneyness / deviation + deviation / 2;
    const value = sign * (forward * normalCdf(sign * d1) - strike * normalCdf(sign * (d1 - deviation)));
    return discount * Math.max(value, 0);
  };
}

const MAX_VOLATILITY = 1000;

/** The volatility that gives this price, by bisection: near 0 for a price with no time value. */
export function impliedVolatility(pricer: OptionPricer, forward: number, price: number): number {
  let low = 0;
  let high = MAX_VOLATILITY;
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (pricer(forward, middle) < price) low = middle;
    else high = middle;
  }
  return high;
}

/** A call and a put of one strike and one expiry. */
export interface OptionPair extends Omit<OptionTerms, 'right'> {
  readonly call: { readonly price: number; readonly volatility?: number };
  readonly put: { readonly price: number; readonly volatility?: number };
}

const PARITY_STEPS = 20;

/**
 * The forward at which the call less the put comes to their prices' difference. With one volatility for both that is
 * plain put-call parity. Where each was quoted with its own, the part of the difference that is due to that is left out.
 */
export function forwardByParity({ call, put, ...terms }: OptionPair): number {
  const growth = Math.exp((terms.rate / 100) * (terms.days / 365));
  const difference = call.price - put.price;
  let forward = terms.strike + difference * growth;
  if (call.volatility === undefined || put.volatility === undefined) return forward;
  const [callAt, putAt] = [black76({ ...terms, right: 'call' }), black76({ ...terms, right: 'put' })];
  for (let step = 0; step < PARITY_STEPS; step++) {
    forward += (difference - callAt(forward, call.volatility) + putAt(forward, put.volatility)) * growth;
  }
  return forward;
}
