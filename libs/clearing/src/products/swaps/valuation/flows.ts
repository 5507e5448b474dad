import { big, dayNumber, type Decimal, decimal } from '@seisan/kernel';
import { following, modifiedFollowing, type Period, type PeriodPrice } from '@seisan/pricing';
import type Big from 'big.js';
import type { SwapCalendar } from '../market/calendars';
import { RATE_DECIMALS, type SwapTerms } from '../terms';

/** Both legs, as whole numbers, so that any number of swaps add up exactly and in any order. */
export interface Legs {
  /** On which the overnight rate is received, or if negative paid. */
  readonly notional: bigint;
  /** Notional times fixed rate, in the rate's smallest steps, less `spread`: paid, or if negative received. */
  readonly fixed: bigint;
  /** Notional times spread, likewise, but received. It is priced with the fixed leg, and paid with the other. */
  readonly spread?: bigint;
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
  if (!more) return legs;
  const sum = { ...legs, notional: legs.notional + more.notional, fixed: legs.fixed + more.fixed };
  return more.spread ? { ...sum, spread: (legs.spread ?? 0n) + more.spread } : sum;
}

/** No period is as long as 32,768 days, and none is paid 256 days late. */
export function periodKey({ start, end, paid }: Period): number {
  return (start * 32_768 + (end - start)) * 256 + (paid - end);
}

/** Gives the notional on which the overnight rate is received in a period, or if negative paid. */
function notionalsOf(swap: SwapTerms, { isOpen }: SwapCalendar): (period: Period) => bigint {
  const signed = (notional: Decimal): bigint => BigInt(notional) * (swap.paysFixed ? 1n : -1n);
  const first = signed(swap.notional);
  const steps = (swap.notionalSteps ?? []).map(({ date, notional }) => ({
    from: dayNumber(modifiedFollowing(date, isOpen)),
    notional: signed(notional),
  }));
  // A closure declared later can move a period's start back from a step that was given as adjusted, but not far.
  return ({ start, end }) => steps.findLast(({ from }) => from < (start + end) / 2)?.notional ?? first;
}

/** All that a swap pays on the days wanted. */
export function flowsOfSwap(
  swap: SwapTerms,
  calendar: SwapCalendar,
  isWanted: (period: Period) => boolean,
): Flow[] {
  const schedule = calendar.scheduleOf(swap);
  const flows: Flow[] = [];
  const fixedPeriods = schedule.fixed.filter(isWanted);
  const together = schedule.floating === schedule.fixed;
  const floatingPeriods = together ? fixedPeriods : schedule.floating.filter(isWanted);

  if (fixedPeriods.length + floatingPeriods.length > 0) {
    const notionalIn = notionalsOf(swap, calendar);
    const [rate, margin] = [stepsOf(swap.fixedRate), swap.spread ? stepsOf(swap.spread) : 0n];
    for (const period of floatingPeriods) {
      const notional = notionalIn(period);
      flows.push({
        period,
        notional,
        fixed: notional * ((together ? rate : 0n) - margin),
        spread: notional * margin,
      });
    }
    for (const period of together ? [] : fixedPeriods)
      flows.push({ period, notional: 0n, fixed: notionalIn(period) * rate });
  }

  if (!swap.upfrontFee) return flows;
  const day = dayNumber(following(swap.upfrontFee.date, calendar.isPaymentDay));
  const period = { start: day, end: day, paid: day };
  const fixed = -BigInt(decimal(big(swap.upfrontFee.amount).times(STEPS_IN_ONE).round()));
  return isWanted(period) ? [...flows, { period, notional: 0n, fixed }] : flows;
}

/** Nets swaps of one currency onto the periods that are paid after one day number, and by another. */
export function netFlows(
  swaps: Iterable<SwapTerms>,
  calendar: SwapCalendar,
  after: number,
  by = Infinity,
): Flows {
  const flows: Flows = new Map();
  const isWanted = ({ paid }: Period): boolean => after < paid && paid <= by;
  for (const swap of swaps) {
    for (const flow of flowsOfSwap(swap, calendar, isWanted)) {
      const key = periodKey(flow.period);
      flows.set(key, plus(flow, flows.get(key)));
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
