import { compareText, type Decimal, entryOf, Field, is } from '@seisan/kernel';
import { toYen } from '../../../house/margin/model/simulation';
import type { Quotes } from '../../../house/margin/quotes';
import { ServiceMargin } from '../../../house/margin/service-margin';
import { defineParameter } from '../../../house/parameters/parameter';
import type { WithListed } from '../define';
import { ProductSums } from './product-sums';
import { scanLossOf, spreadChargeOf } from './range-charges';

class LargePositions {
  @Field(
    is.decimalBetween('1', '100'),
    "A side of an account is large above this percent of a product's open interest,",
  )
  percentOfOpenInterest!: Decimal;

  @Field(
    is.integer(1, 1_000_000_000),
    'and above this many lots of the largest contract that it holds there.',
  )
  lots!: number;
}

const largePositions = defineParameter<LargePositions>({
  name: 'large-positions',
  summary: 'The size above which a position would take longer to close out, and pays an add-on',
  rule: 'SEC-73-34',
  source: 'seisan',
  type: is.objectOf(LargePositions),
  initial: { percentOfOpenInterest: '20', lots: 1000 },
});

/** Long lots times their multipliers, over all the futures and options on an underlying. */
export const openInterestHistoryOf = (underlying: string): string => `${underlying}.OI`;

/** Adds one account's long lots to the open interest, which is by instrument. */
export function countOpenInterest(bySeries: Map<string, number>, longs: ReadonlyMap<string, Decimal>): void {
  longs.forEach((lots, instrument) =>
    bySeries.set(instrument, (bySeries.get(instrument) ?? 0) + Number(lots)),
  );
}

/** By underlying. It is first kept when there are lots enough for a position to be large. */
export function openInterestWorthKeeping(
  state: WithListed,
  bySeries: ReadonlyMap<string, number>,
): Map<string, number> {
  const { listed, marketData } = state;
  const open = new Map<string, { lots: number; units: number }>();
  for (const [instrument, lots] of [...bySeries].sort(([a], [b]) => compareText(a, b))) {
    const series = listed.series.get(instrument);
    if (!series) continue;
    const product = entryOf(open, series.underlying, () => ({ lots: 0, units: 0 }));
    product.lots += lots;
    product.units += lots * Number(series.multiplier);
  }
  const terms = largePositions.in(state);
  return new Map(
    [...open]
      .filter(
        ([underlying, { lots }]) =>
          lots > terms.lots || marketData.histories.has(openInterestHistoryOf(underlying)),
      )
      .map(([underlying, { units }]) => [underlying, units]),
  );
}

/**
 * Yen. Risk grows with the root of the time taken to close out, so a position of four times the threshold doubles its
 * product's part of the margin. The parts are in proportion to what the ranges ask of each product.
 */
export function largePositionAddOn(
  state: WithListed,
  quotes: Quotes,
  products: ProductSums,
  { risk, netOptionValue }: ServiceMargin,
): Decimal {
  const { percentOfOpenInterest, lots } = largePositions.in(state);
  const held = products.held();
  const rates = held.map(({ underlying, long, short, largestMultiplier }) => {
    const size = Math.max(long, short);
    const least = lots * largestMultiplier;
    if (size <= least) return 0;
    const open = Math.max(quotes.levelOf(openInterestHistoryOf(underlying)) ?? 0, size);
    return Math.max(Math.sqrt(size / Math.max(least, (open * Number(percentOfOpenInterest)) / 100)) - 1, 0);
  });
  if (rates.every((rate) => rate === 0)) return '0';

  const parts = held.map((product) =>
    Math.max(scanLossOf(product.scan) + spreadChargeOf(product), product.minimum),
  );
  const whole = parts.reduce((sum, part) => sum + part, 0);
  const rate =
    whole > 0 ? parts.reduce((sum, part, place) => sum + part * (rates[place] ?? 0), 0) / whole : 0;
  return toYen(rate * (Number(risk) - Number(netOptionValue)));
}
