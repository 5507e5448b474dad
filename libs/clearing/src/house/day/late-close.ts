import {
  at,
  dateOf,
  type DomainEvent,
  hasPassed,
  is,
  type IsoDate,
  OWN_RULE,
  putOff,
  type TimeOfDay,
  type TokyoTime,
} from '@seisan/kernel';
import { defineEvent } from '../define';
import { defineParameter } from '../parameters/parameter';
import type { HouseState } from '../state';
import { nextBusinessDay } from './business-days';

const lateCloseTime = defineParameter({
  name: 'late-close-time',
  summary:
    "A close that runs after this time on the next business day puts that day's deadlines off by as much",
  rule: OWN_RULE,
  source: 'seisan',
  type: is.timeOfDay,
  initial: '10:00',
});

export const CloseRanLate = defineEvent<{ date: IsoDate; at: TokyoTime }>({
  type: 'CloseRanLate',
  summary: "A close ran so late that the next day's deadlines are put off.",
  audience: 'public',
  evolve({ day }, { at }) {
    day.lateClose = at;
  },
});

/** For a close that is about to begin. */
export function noteIfLate(state: HouseState, now: TokyoTime): DomainEvent[] {
  const next = nextBusinessDay(state);
  const isLate = hasPassed(at(next, lateCloseTime.in(state, next)), now);
  return isLate ? [CloseRanLate({ date: state.day.businessDate, at: now })] : [];
}

/**
 * The moment that a deadline for paying, delivering or depositing comes to. After a late close a day's deadlines all
 * move by the same time, so that none has passed when it is set, and payers still come before receivers.
 */
export function deadlineOn(state: HouseState, date: IsoDate, time: TimeOfDay): TokyoTime {
  const { lateClose } = state.day;
  const usual = at(date, time);
  if (lateClose === undefined || dateOf(lateClose) < date) return usual;
  const deadline = putOff(usual, at(date, lateCloseTime.in(state, date)), lateClose);
  return deadline < lateClose ? lateClose : deadline;
}
