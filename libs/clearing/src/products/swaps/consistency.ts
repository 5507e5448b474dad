import { dayNumber, rolled } from '@seisan/kernel';
import { modifiedFollowing } from '@seisan/pricing';
import { SWAP_CONVENTIONS } from './conventions';
import type { Schedule, SwapCalendar } from './market/calendars';
import type { SwapTerms } from './terms';

export interface Fault {
  readonly field: string;
  readonly message: string;
}

/** The ledger keeps a little over ten years of fixings, and a period needs all of its own. */
const LONGEST_PERIOD_DAYS = 3660;

function faultInSteps(
  { notionalSteps = [] }: SwapTerms,
  { fixed, floating }: Schedule,
  { isOpen }: SwapCalendar,
): Fault | undefined {
  const laterStarts = [fixed, floating].map((periods) => new Set(periods.slice(1).map(({ start }) => start)));
  for (const { date } of notionalSteps) {
    const day = dayNumber(modifiedFollowing(date, isOpen));
    if (laterStarts.every((starts) => starts.delete(day))) continue;
    const message = `has ${date}: each step must be on a different day on which a later period of both legs starts`;
    return { field: 'notionalSteps', message };
  }
  return undefined;
}

function faultInFee(
  { upfrontFee: fee, currency, end }: SwapTerms,
  { isPaymentDay }: SwapCalendar,
): Fault | undefined {
  if (!fee) return undefined;
  const { decimals } = SWAP_CONVENTIONS[currency];
  if ((fee.amount.split('.')[1] ?? '').length > decimals) {
    return { field: 'upfrontFee.amount', message: `must have at most ${decimals} decimals in ${currency}` };
  }
  if (isPaymentDay(fee.date) && fee.date <= end) return undefined;
  return {
    field: 'upfrontFee.date',
    message: `must be a day on which ${currency} is paid, by the swap's end`,
  };
}

/** The first term that does not fit the swap's others, on whatever day it is cleared. */
export function faultInTerms(swap: SwapTerms, calendar: SwapCalendar): Fault | undefined {
  const { end, roll } = swap;
  if (rolled(end, roll) !== end)
    return { field: 'end', message: `must be ${rolled(end, roll)} to roll on ${roll ?? ''}` };
  const schedule = calendar.scheduleOf(swap);
  if (schedule.floating.some((period) => period.end - period.start > LONGEST_PERIOD_DAYS)) {
    const field = swap.floatingFrequency ? 'floatingFrequency' : 'frequency';
    return { field, message: `may be term only for a swap of up to ${LONGEST_PERIOD_DAYS} days` };
  }
  return faultInSteps(swap, schedule, calendar) ?? faultInFee(swap, calendar);
}
