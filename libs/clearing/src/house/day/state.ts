import type { ClockTrust, Decimal, IsoDate, TokyoTime } from '@seisan/kernel';

export interface SigningState {
  ledgerId: string;
  /** The key that signed the last close. */
  publicKey?: string;
  /** Where the latest signed close ends. */
  signedTo: number;
  /** Closes that await a signature, each with the end of a commit that comes before it. */
  readonly unsigned: Map<IsoDate, number>;
}

export interface DayState {
  /** The day whose business is being taken. It moves on when it is closed, not at midnight. */
  businessDate: IsoDate;

  /** From the end of one day until the next one's opening work is done. */
  opening: boolean;
  /** Absent on a live ledger. */
  simulatedTime?: TokyoTime;
  /** The business date before this one. */
  previousDate?: IsoDate;
  /** When the last close ran, of those that ran so late that they put the next day's deadlines off. */
  lateClose?: TokyoTime;
  /** The last jump of the host's clock that an operator accepted. */
  acceptedJump?: ClockTrust['accepted'];
  /** What the timetable has done on one day: its last scheduled run, and by id the prices at its last emergency run. */
  timetable?: { readonly date: IsoDate; ranAt?: TokyoTime; readonly levels: Map<string, Decimal> };
  readonly calendarOverrides: Map<IsoDate, boolean>;
  /** The days that the latest change to the calendar closed. */
  lastClosed: readonly IsoDate[];
  readonly signing: SigningState;
}

/** Sorts before every date. */
export const UNOPENED = '';

export function unopenedDay(): DayState {
  const signing = { ledgerId: '', signedTo: 0, unsigned: new Map<IsoDate, number>() };
  return {
    businessDate: UNOPENED,

    lastClosed: [],
    signing,
    opening: false,
    calendarOverrides: new Map(),
  };
}
