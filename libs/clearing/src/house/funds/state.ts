import type { Decimal, IsoDate } from '@seisan/kernel';
import type { Fund } from '../services';

/** Yen, by fund. */
export type Contributions = Readonly<Partial<Record<Fund, Decimal>>>;

export interface FundsState {
  /** By fund: each close's cover figure, oldest first, for as long as a mean can reach back. */
  readonly covers: Map<Fund, { readonly date: IsoDate; readonly cover: Decimal }[]>;
  /** By fund: each participant's share when it was last sized, before the minimum. */
  readonly shares: Map<Fund, { readonly date: IsoDate; readonly shares: Readonly<Record<string, Decimal>> }>;
  /** By participant: its requirements from each close that changed them, oldest first, without add-ons. */
  readonly contributions: Map<string, { readonly date: IsoDate; readonly funds: Contributions }[]>;
}

export function noFunds(): FundsState {
  return { covers: new Map(), shares: new Map(), contributions: new Map() };
}
