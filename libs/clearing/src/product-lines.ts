import type { ProductLine } from './house/product-line';
import { cashLine } from './products/cash/line';
import { jgbOtcLine } from './products/jgb-otc/line';
import { listedLine } from './products/listed/line';
import { swapsLine } from './products/swaps/line';
import type { ClearingState } from './state';

/** The house asks them in this order, so a bond that a future delivers is the future's before it is a cash security. */
export const PRODUCT_LINES: readonly ProductLine<ClearingState>[] = [
  listedLine,
  cashLine,
  swapsLine,
  jgbOtcLine,
];
