import { cashMargin } from './products/cash/cash-margin';
import { jgbOtcMargin } from './products/jgb-otc/margin';
import { swapMargin } from './products/swaps/risk/service';
import { commodityMargin, listedMargin } from './products/listed/margin/listed-services';
import type { MarginService } from './house/margin/margin-service';

/** An account's requirement is the sum of what these ask of it, and its add-ons. */
export const MARGIN_SERVICES: readonly MarginService[] = [
  listedMargin,
  commodityMargin,
  cashMargin,
  swapMargin,
  jgbOtcMargin,
];
