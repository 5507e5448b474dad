import {
  add,
  dateOfDayNumber,
  dayNumber,
  type Decimal,
  decimal,
  entryOf,
  type IsoDate,
  known,
  move,
  roundHalfUp,
} from '@seisan/kernel';
import { compounded, type Period, yearsIn } from '@seisan/pricing';
import { CCP, TRANSIT } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { inOneUnit, planFor } from '../../../house/define';
import { SWAP_BOOKS } from '../books';
import { SWAP_CURRENCIES, type SwapCurrency } from '../conventions';
import { defineEvent, type Stage, type WithSwaps } from '../define';
import { calendarOf } from '../market/calendars';
import { fixingOn, paidThrough } from '../market/market';
import { removeSwaps, swapPostings, swapsOf } from '../portfolio';
import { opposite, type Swap } from '../terms';
import { type Flow, flowsOfSwap, type Legs, netFlows, worthOf } from '../valuation/flows';
import { roundToPayable } from './rounding';

/** What all an account's swaps exchange for one period. Amounts are to receive, or if negative to pay. */
export interface Coupon {
  readonly account: string;
  readonly currency: SwapCurrency;
  readonly periodStart: IsoDate;
  readonly periodEnd: IsoDate;
  readonly paymentDate: IsoDate;
  /** Net: positive where the overnight rate is received. */
  readonly notional: Decimal;
  /** The compounded overnight rate in percent a year, as shown. The amount uses it unrounded. */
  readonly floatingRate: Decimal;
  /** With any spread. */
  readonly floating: Decimal;
  readonly fixed: Decimal;
  /** Upfront fees, which have a row of their own that starts and ends on their day. */
  readonly fee?: Decimal;
  readonly amount: Decimal;
}

export const SwapCouponFixed = defineEvent<Coupon>({
  type: 'SwapCouponFixed',
  summary: "A swap coupon's amount was fixed.",
  subjects: ({ account }) => [`account:${account}`],
});

/** Values from here on leave out these coupons, so that none is paid both as itself and as variation margin. */
export const SwapCouponsInstructed = defineEvent<{ through: IsoDate }>({
  type: 'SwapCouponsInstructed',
  summary: 'The swap coupons up to a day have been instructed.',
  audience: 'public',
  evolve({ swaps }, { through }) {
    swaps.paidThrough = through;
  },
});

export const SwapMatured = defineEvent<{ account: string; swapId: string }>({
  type: 'SwapMatured',
  summary: 'A swap made its last payment.',
  subjects: ({ account, swapId }) => [`account:${account}`, `swap:${swapId}`],
  evolve: ({ swaps }, { account, swapId }) => removeSwaps(swaps, account, [swapId]),
});

const RATE_DIGITS_SHOWN = 8;

function couponsFor(
  state: WithSwaps,
  currency: SwapCurrency,
  period: Period,
  flows: ReadonlyMap<string, Flow>,
): Coupon[] {
  const calendar = calendarOf(state, currency);
  const earned =
    compounded(period.start, period.end, (date) => fixingOn(state, currency, date), calendar) - 1;
  const years = yearsIn(period, calendar.daysInYear);
  const leg = (partOf: (flow: Flow) => Legs): Map<string, Decimal> =>
    roundToPayable(
      currency,
      Array.from(flows, ([account, flow]) => [
        account,
        worthOf([{ period, ...partOf(flow) }], () => ({ floating: earned, annuity: years })),
      ]),
    );
  const floatingLeg = leg(({ notional, spread = 0n }) => ({ notional, fixed: -spread }));
  const fixedLeg = leg(({ fixed, spread = 0n }) => ({ notional: 0n, fixed: fixed + spread }));
  return Array.from(flows, ([account, { notional }]) => {
    const [floating, fixed] = [
      known(floatingLeg.get(account), account),
      known(fixedLeg.get(account), account),
    ];
    return {
      account,
      currency,
      periodStart: dateOfDayNumber(period.start),
      periodEnd: dateOfDayNumber(period.end),
      paymentDate: dateOfDayNumber(period.paid),
      notional: String(notional),
      floatingRate: decimal(roundHalfUp((100 * earned) / years, RATE_DIGITS_SHOWN)),
      floating,
      ...(period.end > period.start ? { fixed } : { fixed: '0', fee: fixed }),
      amount: add(floating, fixed),
    };
  });
}

function couponsDue(state: WithSwaps, currency: SwapCurrency): Coupon[] {
  const [after, by] = [dayNumber(paidThrough(state)), dayNumber(nextBusinessDay(state))];
  const calendar = calendarOf(state, currency);
  const periods = new Map<number, { period: Period; flows: Map<string, Flow> }>();
  for (const account of state.swaps.portfolios.keys()) {
    for (const [key, flow] of netFlows(swapsOf(state, account, currency), calendar, after, by)) {
      entryOf(periods, key, () => ({ period: flow.period, flows: new Map<string, Flow>() })).flows.set(
        account,
        flow,
      );
    }
  }
  return [...periods.values()].flatMap(({ period, flows }) => couponsFor(state, currency, period, flows));
}

/** Each is fixed at the close before its payment day, and paid with that close's variation margin. */
export const fixSwapCoupons: Stage = {
  name: 'fix-swap-coupons',
  plan: (state) =>
    planFor(
      SWAP_CURRENCIES.flatMap((currency) => couponsDue(state, currency)),
      ({ account, currency, periodStart, periodEnd, paymentDate }) =>
        [account, currency, periodStart, periodEnd, paymentDate].join(' '),
      (coupon) => [
        SwapCouponFixed(
          coupon,
          move(coupon.amount, coupon.currency, TRANSIT, [SWAP_BOOKS.accrued, coupon.account]),
        ),
      ],
    ),
};

export const passCouponDay: Stage = {
  name: 'pass-coupon-day',
  plan: (state) =>
    inOneUnit(() =>
      state.swaps.portfolios.size > 0 ? [SwapCouponsInstructed({ through: nextBusinessDay(state) })] : [],
    ),
};

function isPaidUp(state: WithSwaps): (swap: Swap) => boolean {
  const through = paidThrough(state);
  // An end that is a holiday at a month's end is moved back, but never into the month before.
  return (swap) =>
    swap.end.slice(0, 7) <= through.slice(0, 7) &&
    flowsOfSwap(swap, calendarOf(state, swap.currency), ({ paid }) => paid > dayNumber(through)).length === 0;
}

export const matureSwaps: Stage = {
  name: 'mature-swaps',
  plan: (state) =>
    planFor(
      [...state.swaps.portfolios.keys()].flatMap((account) =>
        swapsOf(state, account)
          .filter(isPaidUp(state))
          .map((swap) => ({ account, swap })),
      ),
      ({ swap }) => swap.swapId,
      ({ account, swap }) => [
        SwapMatured({ account, swapId: swap.swapId }, [
          ...swapPostings(account, [opposite(swap)]),
          ...swapPostings(CCP, [swap]),
        ]),
      ],
    ),
};
