import type { IsoDate, TokyoTime } from '@seisan/kernel';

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
  readonly calendarOverrides: Map<IsoDate, boolean>;
  readonly signing: SigningState;
}

/** Sorts before every date. */
export const UNOPENED = '';

export function unopenedDay(): DayState {
  const signing = { ledgerId: '', signedTo: 0, unsigned: new Map<IsoDate, number>() };
  return { businessDate: UNOPENED, signing, opening: false, calendarOverrides: new Map() };
}
