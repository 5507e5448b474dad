import type { IsoDate } from '@seisan/kernel';

export const NETTINGS = ['dvp', 'non-dvp', 'same-day', 'buy-in'] as const;
export type Netting = (typeof NETTINGS)[number];

/** One netting of one day. Same-day trades may be netted several times in it. */
export interface NettingRun {
  readonly netting: Netting;
  readonly date: IsoDate;
  readonly round?: number;
}
