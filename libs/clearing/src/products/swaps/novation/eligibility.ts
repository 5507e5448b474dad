import { daysBetween, Field, is, malformed, reject, type Rejection, type TokyoTime } from '@seisan/kernel';
import { defineParameter } from '../../../house/parameters/parameter';
import { faultInTerms } from '../consistency';
import { SWAP_CURRENCIES } from '../conventions';
import type { WithSwaps } from '../define';
import { calendarOf } from '../market/calendars';
import { paidThrough, refuseUnlessValued } from '../market/market';
import { currenciesOf, refuseIfTooManySteps } from '../portfolio';
import type { SwapTerms } from '../terms';
import { timeOf } from '../timetable';

class MaturityRange {
  @Field(is.integer(1, 25_000)) fromDays!: number;
  @Field(is.integer(0, 25_000), 'Under `fromDays`, the currency is not cleared.') toDays!: number;
}

const THIRTY_YEARS = { fromDays: 3, toDays: 10_973 };

const swapMaturities = defineParameter({
  name: 'swap-maturities',
  summary: 'The days that a swap may have left to run when it is cleared, in each currency',
  rule: 'IRS-48',
  source: 'seisan',
  type: is.recordOf(SWAP_CURRENCIES, is.objectOf(MaturityRange)),
  initial: { JPY: { fromDays: 3, toDays: 14_623 }, AUD: THIRTY_YEARS, USD: THIRTY_YEARS, EUR: THIRTY_YEARS },
});

export function remainingDaysOf({ day }: WithSwaps, { end }: SwapTerms): number {
  return daysBetween(day.businessDate, end);
}

function refuseUnlessEligible(state: WithSwaps, swap: SwapTerms, index: number): Rejection | undefined {
  const { currency, start, end } = swap;
  const ineligible = (code: string, detail: string, figures = {}): Rejection =>
    reject(code, 'IRS-48', `swaps[${index}] ${detail}.`, { swap: index, start, end, ...figures });
  const calendar = calendarOf(state, currency);
  const { fromDays, toDays } = swapMaturities.in(state)[currency];
  const remainingDays = remainingDaysOf(state, swap);
  if (remainingDays < fromDays || remainingDays > toDays) {
    const detail = `has ${remainingDays} days to run, and one in ${currency} is cleared with ${fromDays} to ${toDays}`;
    return ineligible('maturity-not-cleared', detail, { remainingDays, fromDays, toDays });
  }
  if (!calendar.isOpen(start)) return ineligible('start-not-a-business-day', `starts on ${start}, a holiday`);
  if (calendar.scheduleOf(swap).fixed.length === 0)
    return ineligible('no-interest-period', 'does not end after its start');
  const fault = faultInTerms(swap, calendar);
  if (fault) return malformed([{ field: `swaps[${index}].${fault.field}`, message: fault.message }]);
  if (swap.upfrontFee && swap.upfrontFee.date <= paidThrough(state)) {
    const { date } = swap.upfrontFee;
    return ineligible('fee-date-passed', `has a fee for ${date}, which can no longer be instructed`, {
      date,
    });
  }
  return undefined;
}

export function refuseIfSwapDayEnded(state: WithSwaps, now: TokyoTime): Rejection | undefined {
  const ended = timeOf(state, 'end');
  if (now < ended) return undefined;
  return reject('swap-day-ended', 'IRS-48', `The day's swap business ended at ${ended}.`, { ended });
}

/** Whether the clearing house clears these swaps, and can value them. */
export function refuseUnlessClearable(state: WithSwaps, swaps: readonly SwapTerms[]): Rejection | undefined {
  return (
    refuseIfTooManySteps(swaps) ??
    swaps.map((swap, index) => refuseUnlessEligible(state, swap, index)).find(Boolean) ??
    currenciesOf(swaps)
      .map((currency) =>
        refuseUnlessValued(
          state,
          currency,
          swaps.filter((swap) => swap.currency === currency),
        ),
      )
      .find(Boolean)
  );
}
