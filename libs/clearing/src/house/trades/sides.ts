import type { IsoDate } from '@seisan/kernel';

export const SIDES = ['buy', 'sell'] as const;

export type Side = (typeof SIDES)[number];

/** One side of one trade. */
export interface TradeSide {
  readonly tradeId: string;
  readonly market: string;
  readonly tradeDate: IsoDate;
  readonly side: Side;
}
