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

/** After novation each side faces the clearing house, and never learns whom it traded with. */
export function withoutCounterparty<Data extends { readonly buyer: string; readonly seller: string }>(
  { buyer, seller, ...trade }: Data,
  owns: (id: string) => boolean,
): Partial<Data> {
  return { ...trade, ...(owns(buyer) && { buyer }), ...(owns(seller) && { seller }) } as Partial<Data>;
}
