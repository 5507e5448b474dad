import type { LineViews } from './house/product-line';
import { cashViews } from './products/cash/line';
import { jgbOtcViews } from './products/jgb-otc/line';
import { listedViews } from './products/listed/line';
import { swapViews } from './products/swaps/line';

/** In the order of their names, which is the order of their rows in a report. */
export const LINE_VIEWS: readonly LineViews[] = [cashViews, jgbOtcViews, listedViews, swapViews];
