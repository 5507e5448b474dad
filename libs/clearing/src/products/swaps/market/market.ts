import { type IsoDate, known, OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { openDaysAfter } from '@seisan/pricing';
import { closeOnOrBefore, exchangeRateName, yenRate } from '../../../house/market-data/prices';
import type { History } from '../../../house/market-data/state';
import { SWAP_CONVENTIONS, type SwapCurrency } from '../conventions';
import type { WithSwaps } from '../define';
import { remembered } from '../remembered';
import type { SwapTerms } from '../terms';
import { fitCurve } from '../valuation/par-curve';
import { fixingDays, fixingsMissing, Valuation } from '../valuation/valuation';
import { calendarOf } from './calendars';

function fixingsOf({ marketData }: WithSwaps, currency: SwapCurrency): History | undefined {
  return marketData.histories.get(SWAP_CONVENTIONS[currency].fixings);
}

/** Percent. A history takes any number, and one beyond these is a mistake, such as a price in place of a rate. */
const [LOWEST_FIXING, HIGHEST_FIXING] = [-20, 50];

/** A fraction. The last one stands in for a fixing that is not out yet. Only a close can refuse a mistaken one. */
export function fixingOn(state: WithSwaps, currency: SwapCurrency, date: IsoDate): number {
  const percent = Number(closeOnOrBefore(state, SWAP_CONVENTIONS[currency].fixings, date)?.price ?? 0);
  return Math.min(Math.max(percent, LOWEST_FIXING), HIGHEST_FIXING) / 100;
}

/** The day of the newest fixing that must be known on a date. */
export function lastFixingDay(state: WithSwaps, currency: SwapCurrency, date: IsoDate): IsoDate {
  return openDaysAfter(date, -SWAP_CONVENTIONS[currency].fixingAgeDays, calendarOf(state, currency).isOpen);
}

/** Today's coupons were instructed at the last close, and once a close has instructed the next day's, those too. */
export function paidThrough({ day, swaps }: WithSwaps): IsoDate {
  return swaps.paidThrough > day.businessDate ? swaps.paidThrough : day.businessDate;
}

const valuations = remembered<Valuation>();

/** On the latest curve, which there must be. It is the same object until something that it rests on changes. */
export function valuationOf(state: WithSwaps, currency: SwapCurrency): Valuation {
  const recorded = known(state.swaps.curves.get(currency), `a ${currency} swap curve`);
  const calendar = calendarOf(state, currency);
  const fixings = fixingsOf(state, currency);
  return valuations(state.swaps, currency, [recorded, calendar, paidThrough(state), fixings], () => {
    const curve = known(
      fitCurve(recorded.date, recorded.quotes, calendar),
      'a curve that fitted when recorded',
    );
    return new Valuation(calendar, curve, (date) => fixingOn(state, currency, date), paidThrough(state));
  });
}

export function refuseIfFixingsMissing(
  state: WithSwaps,
  currency: SwapCurrency,
  days: readonly IsoDate[],
): Rejection | undefined {
  if (days.length === 0) return undefined;
  const history = SWAP_CONVENTIONS[currency].fixings;
  const { dates = [], closes = [] } = fixingsOf(state, currency) ?? {};
  const held = new Map(dates.map((date, place) => [date, closes[place] ?? NaN]));
  const missing = days.filter((day) => !held.has(day));
  if (missing.length > 0) return fixingsMissing(history, missing);
  const date = days.find(
    (day) => Number(held.get(day)) < LOWEST_FIXING || Number(held.get(day)) > HIGHEST_FIXING,
  );
  if (date === undefined) return undefined;
  const detail = `${history} for ${date} is not from ${LOWEST_FIXING} to ${HIGHEST_FIXING} percent. Record it again.`;
  return reject('fixing-out-of-range', OWN_RULE, detail, { history, date });
}

/** Whether there is a curve, an exchange rate and every fixing that these swaps of one currency need. */
export function refuseUnlessValued(
  state: WithSwaps,
  currency: SwapCurrency,
  swaps: readonly SwapTerms[],
): Rejection | undefined {
  if (!state.swaps.curves.has(currency)) {
    return reject('no-swap-curve', OWN_RULE, `No ${currency} swap curve has been recorded.`, { currency });
  }
  if (!yenRate(state, currency, state.day.businessDate)) {
    const history = exchangeRateName(currency);
    return reject('no-exchange-rate', OWN_RULE, `No ${history} rate has been recorded.`, { history });
  }
  const valuation = valuationOf(state, currency);
  const { calendar, curve } = valuation;
  const until = openDaysAfter(lastFixingDay(state, currency, curve.date), 1, calendar.isOpen);
  const begun = swaps.filter(({ start }) => start < until);
  return refuseIfFixingsMissing(state, currency, fixingDays(valuation.flowsOf(begun), until, calendar));
}
