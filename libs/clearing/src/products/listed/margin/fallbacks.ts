import { Fallback } from '../../../house/margin/model/fallback';
import { MarginModel } from '../../../house/margin/model/margin-model';
import { volatilityHistoryOf } from '../exposures';
import type { ProductSum } from './product-sums';

/** Everything that stood in for data that a product's margin would rather have had. docs/margin.md explains each. */
export function fallbacksOf(product: ProductSum, { scenarios }: MarginModel): Fallback[] {
  const { underlying, ranges, simulated, moves, monthMoves, volatilityMoves, termMoves } = product;
  const volatility = volatilityHistoryOf(underlying);
  const hasOptions = Number.isFinite(volatilityMoves);
  const found: Fallback[] = [];

  if (ranges.preset) found.push({ factor: underlying, fallback: 'preset-ranges' });
  else if (!simulated) found.push({ factor: underlying, fallback: 'price-range', moves });
  else if (monthMoves < scenarios)
    found.push({ factor: underlying, fallback: 'underlying-history', moves: monthMoves });

  if (hasOptions && (!simulated || volatilityMoves < scenarios)) {
    found.push({ factor: volatility, fallback: 'volatility-range', moves: volatilityMoves });
  }
  if (volatilityMoves > termMoves) {
    found.push({ factor: volatility, fallback: 'nearest-month-history', moves: termMoves });
  }
  if (product.lacksVolatility) found.push({ factor: volatility, fallback: 'implied-from-price' });
  if (product.lacksForward) found.push({ factor: underlying, fallback: 'forward-from-close' });
  return found;
}

/** Those in which a range moves the factor, which is then named among the `scanned`. */
export const BY_RANGE: ReadonlySet<string> = new Set(['preset-ranges', 'price-range', 'volatility-range']);
