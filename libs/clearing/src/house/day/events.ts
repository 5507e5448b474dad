import type { IsoDate, TokyoTime } from '@seisan/kernel';
import { defineEvent } from '../define';

export const LedgerOpened = defineEvent<{
  ledgerId: string;
  businessDate: IsoDate;
  simulatedTime?: TokyoTime;
}>({
  type: 'LedgerOpened',
  summary: 'The ledger was made. This is the first event of every journal.',
  audience: 'public',
  evolve({ day }, { ledgerId, businessDate, simulatedTime }) {
    day.signing.ledgerId = ledgerId;
    day.businessDate = businessDate;
    day.simulatedTime = simulatedTime;
  },
});

export const ClockAdvanced = defineEvent<{ to: TokyoTime }>({
  type: 'ClockAdvanced',
  summary: "A simulated ledger's clock moved forward.",
  audience: 'public',
  evolve({ day }, { to }) {
    day.simulatedTime = to;
  },
});

export const DayClosing = defineEvent<{ date: IsoDate }>({
  type: 'DayClosing',
  summary: 'The close of a business day began.',
  audience: 'public',
});

export const DayClosed = defineEvent<{ date: IsoDate; nextDate: IsoDate }>({
  type: 'DayClosed',
  summary: 'A business day was closed, and the next became the business date.',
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
  summary: 'Days went by with nothing open, and so with no close.',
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
  summary: 'The work that starts a business day was done.',
  audience: 'public',
  evolve({ day }) {
    day.opening = false;
  },
});
