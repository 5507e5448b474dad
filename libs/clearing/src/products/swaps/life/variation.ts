import {
  big,
  daysBetween,
  type Decimal,
  decimal,
  type IsoDate,
  move,
  negate,
  reject,
  type Rejection,
} from '@seisan/kernel';
import type Big from 'big.js';
import { balanceOf, ownersIn } from '../../../house/books/balances';
import { TRANSIT } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { countGain } from '../../../house/defaults/gains';
import { planFor } from '../../../house/define';
import { closeOnOrBefore, yenPerUnit } from '../../../house/market-data/prices';
import { SWAP_BOOKS } from '../books';
import { SWAP_CONVENTIONS, SWAP_CURRENCIES, type SwapCurrency } from '../conventions';
import { defineEvent, type Stage, type WithSwaps } from '../define';
import { calendarOf } from '../market/calendars';
import { lastFixingDay, refuseIfFixingsMissing, refuseUnlessValued, valuationOf } from '../market/market';
import { swapsOf } from '../portfolio';
import { roundToPayable } from './rounding';

interface Dated {
  readonly date: IsoDate;
  readonly account: string;
  readonly currency: SwapCurrency;
}

interface SwapMark extends Dated {
  /** Of all the account's swaps in the currency. */
  readonly value: Decimal;
  /** To receive, or if negative to pay. */
  readonly variation: Decimal;
  /** That in yen, where it is in another currency and there has been a default. */
  readonly inYen?: Decimal;
}

interface VariationInterest extends Dated {
  /** The variation margin that the account holds; negative if it has paid. */
  readonly held: Decimal;
  /** Percent a year. */
  readonly rate: Decimal;
  readonly days: number;
  /** To receive, or if negative to pay. */
  readonly interest: Decimal;
}

const subjects = ({ account }: Dated): [`account:${string}`] => [`account:${account}`];

export const SwapsMarked = defineEvent<SwapMark>({
  type: 'SwapsMarked',
  summary: "An account's swaps were valued, and its variation margin worked out.",
  subjects,
  evolve: (state, { account, variation, inYen = variation }) => countGain(state, account, 'swaps', inYen),
});

export const VariationInterestAccrued = defineEvent<VariationInterest>({
  type: 'VariationInterestAccrued',
  summary: "Interest accrued on an account's variation margin for swaps.",
  subjects,
});

/** Which is also the value at which the account's swaps were last marked. */
export function variationHeld({ balances }: WithSwaps, account: string, currency: SwapCurrency): Decimal {
  return negate(balanceOf(balances, SWAP_BOOKS.variation, account, currency));
}

/** On the latest curve, in the currency and not rounded. */
function swapValueOf(state: WithSwaps, account: string, currency: SwapCurrency): Big {
  const swaps = swapsOf(state, account, currency);
  return swaps.length > 0 ? valuationOf(state, currency).valueOf(swaps) : big(0);
}

function holdersOfVariation({ balances }: WithSwaps, currency: SwapCurrency): string[] {
  return [...ownersIn(balances, SWAP_BOOKS.variation)]
    .filter(([, held]) => held.has(currency))
    .map(([account]) => account);
}

const unitOf = ({ account, currency }: Dated): string => `${account} ${currency}`;

function interestIn(state: WithSwaps, currency: SwapCurrency): VariationInterest[] {
  const date = state.day.businessDate;
  const fixing = closeOnOrBefore(
    state,
    SWAP_CONVENTIONS[currency].fixings,
    lastFixingDay(state, currency, date),
  );
  const [rate, days] = [fixing?.price ?? '0', daysBetween(date, nextBusinessDay(state))];
  const paidOnOne = big(rate)
    .times(-days)
    .div(100 * calendarOf(state, currency).daysInYear);
  const exact = holdersOfVariation(state, currency).map(
    (account) => [account, paidOnOne.times(variationHeld(state, account, currency))] as const,
  );
  return Array.from(roundToPayable(currency, exact), ([account, interest]) => {
    return { date, account, currency, held: variationHeld(state, account, currency), rate, days, interest };
  });
}

/** Whoever holds variation margin from today until the next business day pays the overnight rate on it. */
export const accrueVariationInterest: Stage = {
  name: 'accrue-variation-interest',
  plan: (state) =>
    planFor(
      SWAP_CURRENCIES.flatMap((currency) => interestIn(state, currency)),
      unitOf,
      (accrual) => [
        VariationInterestAccrued(
          accrual,
          move(accrual.interest, accrual.currency, TRANSIT, [SWAP_BOOKS.accrued, accrual.account]),
        ),
      ],
    ),
};

export function marksIn(state: WithSwaps, currency: SwapCurrency): SwapMark[] {
  const holders = [...state.swaps.portfolios.keys()].filter(
    (account) => swapsOf(state, account, currency).length > 0,
  );
  const accounts = new Set([...holders, ...holdersOfVariation(state, currency)]);
  const values = roundToPayable(
    currency,
    Array.from(accounts, (account) => [account, swapValueOf(state, account, currency)]),
  );
  return Array.from(values, ([account, value]) => {
    const variation = decimal(big(value).minus(variationHeld(state, account, currency)));
    const isCounted = currency !== 'JPY' && state.defaults.cases.size > 0;
    const inYen = isCounted ? decimal(big(variation).times(yenPerUnit(state, currency))) : undefined;
    return { date: state.day.businessDate, account, currency, value, variation, inYen };
  });
}

export const markSwaps: Stage = {
  name: 'mark-swaps',
  plan: (state) =>
    planFor(
      SWAP_CURRENCIES.flatMap((currency) => marksIn(state, currency)),
      unitOf,
      (mark) => [
        SwapsMarked(
          mark,
          move(
            mark.variation,
            mark.currency,
            [SWAP_BOOKS.variation, mark.account],
            [SWAP_BOOKS.accrued, mark.account],
          ),
        ),
      ],
    ),
};

function refuseUnlessMarkable(state: WithSwaps, currency: SwapCurrency): Rejection | undefined {
  const date = state.day.businessDate;
  const swaps = [...state.swaps.portfolios.keys()].flatMap((account) => swapsOf(state, account, currency));
  const curve = state.swaps.curves.get(currency);
  if (swaps.length > 0 && (curve?.date !== date || curve.snapshot !== 'closing')) {
    const detail = `There is no closing ${currency} swap curve for ${date}.`;
    return reject('missing-swap-curve', 'IRS-H table 2', detail, { currency, date });
  }
  const forInterest =
    holdersOfVariation(state, currency).length > 0 ? [lastFixingDay(state, currency, date)] : [];
  return (
    (swaps.length > 0 ? refuseUnlessValued(state, currency, swaps) : undefined) ??
    refuseIfFixingsMissing(state, currency, forInterest)
  );
}

export function refuseIfSwapRatesMissing(state: WithSwaps): Rejection | undefined {
  return SWAP_CURRENCIES.map((currency) => refuseUnlessMarkable(state, currency)).find(Boolean);
}
