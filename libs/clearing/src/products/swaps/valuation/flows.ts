import { big, type Decimal, decimal } from '@seisan/kernel';
import type { Period, PeriodPrice } from '@seisan/pricing';
import type Big from 'big.js';
import type { SwapCalendar } from '../market/calendars';
import { RATE_DECIMALS, type SwapTerms } from '../terms';

/** Both legs, as whole numbers, so that any number of swaps add up exactly and in any order. */
export interface Legs {
  /** On which the overnight rate is received, or if negative paid. */
  readonly notional: bigint;
  /** Notional times fixed rate, in the rate's smallest steps: paid, or if negative received. */
  readonly fixed: bigint;
}

/** All that some swaps exchange for one period. */
export interface Flow extends Legs {
  readonly period: Period;
}

/** By `periodKey`. */
export type Flows = Map<number, Flow>;

/** A rate of 1, which is 100%, in steps. */
export const STEPS_IN_ONE = 10 ** (RATE_DECIMALS + 2);

export function stepsOf(percent: Decimal): bigint {
  return BigInt(decimal(big(percent).times(`1e${RATE_DECIMALS}`)));
}

export function percentOf(steps: bigint): Decimal {
  return decimal(`${steps}e-${RATE_DECIMALS}`);
}

export function legsOf(swap: SwapTerms): Legs {
  const notional = BigInt(swap.notional) * (swap.paysFixed ? 1n : -1n);
  return { notional, fixed: notional * stepsOf(swap.fixedRate) };
}

export function plus<T extends Legs>(legs: T, more: Legs | undefined): T {
  return more ? { ...legs, notional: legs.notional + more.notional, fixed: legs.fixed + more.fixed } : legs;
}

/** No period is as long as 1,024 days. */
export function periodKey({ start, end }: Period): number {
  return start * 1024 + (end - start);
}

/** Nets swaps of one currency onto the periods that are paid after one day number, and by another. */
export function netFlows(
  swaps: Iterable<SwapTerms>,
  calendar: SwapCalendar,
  after: number,
  by = Infinity,
): Flows {
  const flows: Flows = new Map();
  for (const swap of swaps) {
    const periods = calendar.periodsOf(swap).filter(({ paid }) => after < paid && paid <= by);
    if (periods.length === 0) continue;
    const legs = legsOf(swap);
    for (const period of periods) {
      flows.set(periodKey(period), plus({ period, ...legs }, flows.get(periodKey(period))));
    }
  }
  return flows;
}

const PRICE_DECIMALS = 18;

/**
 * The one place where a model's floats become money. A period's prices are rounded, the same for everyone,
 * and all that follows is exact. So the worth of all accounts together is exactly nothing.
 */
export function worthOf(flows: Iterable<Flow>, priceOf: (period: Period) => PeriodPrice): Big {
  const whole = (price: number): bigint => BigInt(Math.round(price * 10 ** PRICE_DECIMALS));
  let total = 0n;
  for (const { period, notional, fixed } of flows) {
    const { floating, annuity } = priceOf(period);
    total += notional * BigInt(STEPS_IN_ONE) * whole(floating) - fixed * whole(annuity);
  }
  return big(`${total}e-${PRICE_DECIMALS + RATE_DECIMALS + 2}`);
}
