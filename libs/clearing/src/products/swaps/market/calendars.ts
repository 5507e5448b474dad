import { type CalendarOverrides, entryOf, isBusinessDay, type IsoDate } from '@seisan/kernel';
import { type DateConventions, type Period, periodsOf } from '@seisan/pricing';
import { type BusinessCentre, SWAP_CONVENTIONS, type SwapCurrency } from '../conventions';
import type { WithSwaps } from '../define';
import { remembered } from '../remembered';
import type { SwapTerms } from '../terms';
import { isOpenAbroad } from './holidays';

export interface SwapCalendar extends DateConventions {
  periodsOf(swap: SwapTerms): readonly Period[];
}

/** By their dates, so that the two sides of an application and the swaps that it opens share one. */
const SCHEDULES_KEPT = 1024;

/** `closedAbroad` holds a centre and a date, with a space between. */
export function swapCalendar(
  currency: SwapCurrency,
  tokyo?: CalendarOverrides,
  closedAbroad?: ReadonlySet<string>,
): SwapCalendar {
  const conventions = SWAP_CONVENTIONS[currency];
  const isOpenIn = (centre: BusinessCentre, date: IsoDate): boolean =>
    centre === 'JPTO'
      ? isBusinessDay(date, tokyo)
      : isOpenAbroad(centre, date) && !closedAbroad?.has(`${centre} ${date}`);
  const schedules = new WeakMap<SwapTerms, readonly Period[]>();
  const recent = new Map<string, readonly Period[]>();
  const scheduleOf = ({ start, end }: SwapTerms): readonly Period[] => {
    if (recent.size >= SCHEDULES_KEPT) recent.clear();
    return entryOf(recent, `${start} ${end}`, () => periodsOf(start, end, calendar));
  };
  const calendar: SwapCalendar = {
    ...conventions,
    daysInYear: conventions.dayCountFraction === 'ACT/360' ? 360 : 365,
    isOpen: (date) => isOpenIn(conventions.businessCentre, date),
    isPaymentDay: (date) => conventions.paymentCentres.every((centre) => isOpenIn(centre, date)),
    periodsOf(swap) {
      const periods = schedules.get(swap) ?? scheduleOf(swap);
      schedules.set(swap, periods);
      return periods;
    },
  };
  return calendar;
}

const calendars = remembered<SwapCalendar>();

/** With this ledger's declared closures. It is the same object until there is another of them. */
export function calendarOf({ day, swaps }: WithSwaps, currency: SwapCurrency): SwapCalendar {
  return calendars(swaps, currency, [[...day.calendarOverrides], [...swaps.closedAbroad]], () =>
    swapCalendar(currency, day.calendarOverrides, swaps.closedAbroad),
  );
}
