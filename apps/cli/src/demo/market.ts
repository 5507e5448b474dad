import type { IsoDate } from '@seisan/kernel';
import type { Client, Order } from '../client';

type Diary = Readonly<Partial<Record<IsoDate, readonly Order[]>>>;

/** A line of business that goes on beside the crash. */
export interface Business {
  /** What it has to show, for the summary. */
  readonly shows: string;
  readonly qualifications: readonly string[];
  /** Sent before the first day. */
  readonly opening: readonly Order[];
  prices(date: IsoDate): readonly Order[];
  /** Sent before that day's payments. The day after the last close has a morning too. */
  readonly mornings?: Diary;
  /** Sent after that day's payments. */
  readonly afternoons: Diary;
  /** The quantity that is delivered, by the id of each instruction that is met only in part. */
  readonly shortDeliveries?: Readonly<Partial<Record<string, number>>>;
}

/** The prices that the demonstration clears through. Its firms and their index trades are the same on any market. */
export interface Market {
  readonly description: string;
  /** Consecutive business days. */
  readonly days: readonly IsoDate[];
  readonly underlying: string;
  /** The series that the firms trade. Each has a multiplier of 1,000 and outlasts the days. */
  readonly future: string;
  readonly put: string;
  readonly otherBusiness: readonly Business[];
  /** Lists what is needed, and records the history that margin is worked out from. */
  open(client: Client): Promise<void>;
  recordPrices(client: Client, date: IsoDate): Promise<void>;
}
