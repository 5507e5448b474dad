import type { IsoDate } from '@seisan/kernel';
import { openDaysAfter } from '@seisan/pricing';
import { YEN } from '../../house/books/chart';
import { countedDayNow, namedDayNow } from '../../house/day/closures';
import { planFor } from '../../house/define';
import { type Instruction, isPayment } from '../../house/settlement/state';
import type { SwapCurrency } from './conventions';
import { FuturesPortingExtended } from './cross-margin/porting';
import type { Stage, WithSwaps } from './define';
import { calendarOf } from './market/calendars';

/** A payment in another currency needs a day on which its own centre is open too. */
export function paymentDayAfterClosure(state: WithSwaps, instruction: Instruction): IsoDate | undefined {
  if (instruction.kind !== 'swaps' || !isPayment(instruction)) return undefined;
  const { valueDate, currency = YEN } = instruction;
  if (namedDayNow(state, valueDate) === valueDate) return valueDate;
  return openDaysAfter(valueDate, 1, calendarOf(state, currency as SwapCurrency).isPaymentDay);
}

/** IRS-94-3: the days for porting are business days. */
export const movePortingDays: Stage = {
  name: 'move-futures-porting-days',
  plan: (state) =>
    planFor(
      state.swaps.passedFutures.values(),
      ({ account }) => account,
      ({ account, portBy: before }) => {
        const portBy = countedDayNow(state, before);
        const reason = 'A day of the period is closed.';
        return portBy === before
          ? []
          : [FuturesPortingExtended({ account, portBy, reason, reference: 'SEC-4' })];
      },
    ),
};
