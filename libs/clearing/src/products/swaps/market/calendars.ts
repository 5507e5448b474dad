import { type CalendarOverrides, entryOf, isBusinessDay, type IsoDate } from '@seisan/kernel';
import { type DateConventions, type Period, periodsOf } from '@seisan/pricing';
import { type BusinessCentre, SWAP_CONVENTIONS, type SwapCurrency } from '../conventions';
import type { WithSwaps } from '../define';
import { remembered } from '../remembered';
import { type Frequency, MONTHS_BY_FREQUENCY, type SwapTerms } from '../terms';
import { isOpenAbroad } from './holidays';

/** Each leg's periods. They are the same list where the legs pay together. */
export interface Schedule {
  readonly fixed: readonly Period[];
  readonly floating: readonly Period[];
}

export interface SwapCalendar extends DateConventions {
  scheduleOf(swap: SwapTerms): Schedule;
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
  const schedules = new WeakMap<SwapTerms, Schedule>();
  const recent = new Map<string, readonly Period[]>();
  const legOf = (swap: SwapTerms, frequency: Frequency = '1Y'): readonly Period[] => {
    const { start, end, roll, paymentLagDays: paymentDelayDays = conventions.paymentDelayDays } = swap;
    const monthsInPeriod = MONTHS_BY_FREQUENCY[frequency];
    if (recent.size >= SCHEDULES_KEPT) recent.clear();
    return entryOf(recent, `${start} ${end} ${frequency} ${paymentDelayDays} ${roll ?? ''}`, () =>
      periodsOf(start, end, { ...calendar, monthsInPeriod, paymentDelayDays, roll }),
    );
  };
  const calendar: SwapCalendar = {
    ...conventions,
    daysInYear: conventions.dayCountFraction === 'ACT/360' ? 360 : 365,
    isOpen: (date) => isOpenIn(conventions.businessCentre, date),
    isPaymentDay: (date) => conventions.paymentCentres.every((centre) => isOpenIn(centre, date)),
    scheduleOf(swap) {
      const kept = schedules.get(swap);
      if (kept) return kept;
      const fixed = legOf(swap, swap.frequency);
      const schedule = {
        fixed,
        floating: swap.floatingFrequency ? legOf(swap, swap.floatingFrequency) : fixed,
      };
      schedules.set(swap, schedule);
      return schedule;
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
