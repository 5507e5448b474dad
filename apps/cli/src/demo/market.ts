import { type IsoDate, known } from '@seisan/kernel';
import type { Client, Order } from '../client';
import type { Step } from './sending';

type Diary = Readonly<Partial<Record<IsoDate, readonly Step[]>>>;

/** A line of business that goes on beside the crash. */
export interface Business {
  /** What it has to show, for the summary. */
  readonly shows?: string;
  /** Those that the survivors take for it. */
  readonly qualifications?: readonly string[];
  /** Those that the reckless firm takes too. This business's diary must then close its part out. */
  readonly recklessQualifications?: readonly string[];
  /** Sent before the first day. */
  readonly opening: readonly Order[];
  prices?(date: IsoDate): readonly Order[];
  /** Sent before that day's payments. The day after the last close has a morning too. */
  readonly mornings?: Diary;
  /** Sent after that day's payments. */
  readonly afternoons: Diary;
  /** Sent after every business's afternoon, so these may move the clock on. */
  readonly evenings?: Diary;
  /** The quantity that is delivered, by the id of each instruction that is met only in part. */
  readonly shortDeliveries?: Readonly<Partial<Record<string, number>>>;
}

/** The prices that the demonstration clears through. Its firms and their index trades are the same on any market. */
export interface Market {
  readonly description: string;
  /** The business days just before `days`, on which the reckless firm has not yet traded. */
  readonly calmDays: readonly IsoDate[];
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

export const openingDayOf = ({ calmDays, days }: Market): IsoDate =>
  known(calmDays[0] ?? days[0], 'a first day');
