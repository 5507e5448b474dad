import { type Decimal, entryOf, type IsoDate } from '@seisan/kernel';
import { COMMODITY_QUALIFICATIONS } from '../../../house/services';
import type { WithListed } from '../define';
import { productOf } from '../series';
import { Series } from '../terms';

/** For the `evolve` of a mark: COM-23 looks back to the commodity positions of the day before a default. */
export function keepClosingLots(
  { closeOuts }: WithListed,
  series: Series,
  { date, account, net, price }: { date: IsoDate; account: string; net: number; price?: Decimal },
): void {
  if (price === undefined || !COMMODITY_QUALIFICATIONS.includes(productOf(series).qualification)) return;
  if (closeOuts.lastClose.date !== date) closeOuts.lastClose = { date, prices: new Map(), lots: new Map() };
  closeOuts.lastClose.prices.set(series.instrument, price);
  entryOf(closeOuts.lastClose.lots, account, () => new Map<string, number>()).set(series.instrument, net);
}
