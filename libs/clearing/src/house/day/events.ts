import type { IsoDate, TokyoTime } from '@seisan/kernel';
import { defineEvent } from '../define';

export const LedgerOpened = defineEvent<{
  ledgerId: string;
  businessDate: IsoDate;
  simulatedTime?: TokyoTime;
}>({
  type: 'LedgerOpened',
  audience: 'public',
  evolve({ day }, { ledgerId, businessDate, simulatedTime }) {
    day.signing.ledgerId = ledgerId;
    day.businessDate = businessDate;
    day.simulatedTime = simulatedTime;
  },
});

export const ClockAdvanced = defineEvent<{ to: TokyoTime }>({
  type: 'ClockAdvanced',
  audience: 'public',
  evolve({ day }, { to }) {
    day.simulatedTime = to;
  },
});

export const DayClosing = defineEvent<{ date: IsoDate }>({ type: 'DayClosing', audience: 'public' });

export const DayClosed = defineEvent<{ date: IsoDate; nextDate: IsoDate }>({
  type: 'DayClosed',
  audience: 'public',
  evolve({ day }, { date, nextDate }) {
    day.signing.unsigned.set(date, day.signing.signedTo);
    day.previousDate = date;
    day.businessDate = nextDate;
    day.opening = true;
  },
});

/** The days from `date` until before `nextDate` went by with nothing open, and so with nothing to close. */
export const IdleDaysPassed = defineEvent<{ date: IsoDate; nextDate: IsoDate }>({
  type: 'IdleDaysPassed',
  audience: 'public',
  evolve({ day }, { date, nextDate }) {
    day.previousDate = date;
    day.businessDate = nextDate;
    day.opening = true;
  },
});

/** The work that starts a business day is done. */
export const DayOpened = defineEvent<{ date: IsoDate }>({
  type: 'DayOpened',
  audience: 'public',
  evolve({ day }) {
    day.opening = false;
  },
});
