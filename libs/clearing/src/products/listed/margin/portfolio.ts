import { type ListedHolding, ProductSums } from './product-sums';

export interface Portfolio {
  /** Even if it all nets to nothing. */
  hasPositions: boolean;
  readonly holdings: ListedHolding[];
  readonly products: ProductSums;
  readonly unpriced: string[];
}

/** Positions that are added up already, which some lots are a change to. */
export interface Base {
  readonly products: ProductSums;
  lotsIn(instrument: string): number;
}
