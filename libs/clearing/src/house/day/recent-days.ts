import { entryOf, type IsoDate, OWN_RULE, reject, Rejection } from '@seisan/kernel';
import type { HouseState } from '../state';
import { isOpenOn, oldestDayKept } from './business-days';

/** What a correction may need of the last few business days, by day. */
export type RecentDays<T> = Map<IsoDate, T>;

/** For an event's `evolve`. The first entry of a day lets go of the days that are out of reach. */
export function todayIn<T>(state: HouseState, days: RecentDays<T>, create: () => T): T {
  return entryOf(days, state.day.businessDate, () => {
    const oldest = oldestDayKept(state);
    for (const date of days.keys()) if (date < oldest) days.delete(date);
    return create();
  });
}

/** Latest first. */
export function withinReach<T>(state: HouseState, days: RecentDays<T>): [IsoDate, T][] {
  const oldest = oldestDayKept(state);
  return [...days].filter(([date]) => date >= oldest).reverse();
}

export function refuseIfOutOfReach(state: HouseState, date: IsoDate): Rejection | undefined {
  const [oldest, { businessDate }] = [oldestDayKept(state), state.day];
  if (date >= oldest && date <= businessDate && isOpenOn(state, date)) return undefined;
  const detail = `A price can be corrected for a business day from ${oldest} to ${businessDate}.`;
  return reject('too-late-to-correct', OWN_RULE, detail, { date, oldest, businessDate });
}
