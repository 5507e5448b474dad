import type { Decimal, IsoDate } from '@seisan/kernel';
import { withinReach } from '../../../house/day/recent-days';
import type { WithListed } from '../define';
import { productOf } from '../series';
import { isOption, Series } from '../terms';
import type { Expiry, Marks, PricedTransfer } from './state';

/** A settlement price or a close, by its instrument, or a final price, by its underlying. */
export interface PriceName {
  readonly name: string;
  readonly date: IsoDate;
  readonly final: boolean;
}

/** All that was done at one price, and that another price would have done otherwise. */
export interface Resting {
  readonly marked: readonly { readonly series: Series; readonly marks: Marks }[];
  readonly exercised: readonly Expiry[];
  readonly invoiced: readonly Expiry[];
  readonly transfers: readonly PricedTransfer[];
  /** The future or the option that a settlement price is of, listed or lately expired. */
  readonly series?: Series;
  /** A later price has been marked to since, which made up for this one on every position that was simply held. */
  readonly isOvertaken: boolean;
}

function settlesAt({ underlying, future, kind }: Series, { name, final }: PriceName): boolean {
  const { settlesIn } = productOf({ kind });
  return final
    ? settlesIn === 'cash' && underlying === name
    : future === name || (settlesIn === 'shares' && underlying === name);
}

export function restingOn(state: WithListed, price: PriceName): Resting {
  const { name, date, final } = price;
  const { closes, listed } = state;
  const settled = [...(closes.expiries.get(date)?.values() ?? [])].filter(({ series }) =>
    settlesAt(series, price),
  );
  const exercised = settled.filter(({ series }) => isOption(series));
  if (final) {
    const marked = settled.flatMap(({ series, marks }) => (marks?.final ? [{ series, marks }] : []));
    return { marked, exercised, invoiced: [], transfers: [], isOvertaken: false };
  }
  const [expiry] = listed.series.has(name)
    ? []
    : withinReach(state, closes.expiries).flatMap(([, day]) => day.get(name) ?? []);
  const series = expiry?.series ?? listed.series.get(name);
  const marks = expiry ? expiry.marks : closes.marks.get(name);
  const isLatest = series !== undefined && marks?.date === date && !marks.final;
  return {
    marked: isLatest ? [{ series, marks }] : [],
    exercised,
    invoiced: isLatest && expiry && expiry.invoices.length > 0 ? [expiry] : [],
    transfers: [...closes.transfers.values()]
      .flat()
      .filter((each) => each.instrument === name && each.date === date),
    series,
    isOvertaken: marks !== undefined && marks.date > date,
  };
}

/** The price that it was all done at. */
export function priceUsed({ marked, exercised, transfers }: Resting): Decimal | undefined {
  return marked[0]?.marks.price ?? exercised[0]?.price ?? transfers[0]?.price;
}

/** For the `evolve` of a correction, so that another can follow it. */
export function replacePrice(state: WithListed, name: PriceName, price: Decimal): void {
  const resting = restingOn(state, name);
  state.closes.replaced = priceUsed(resting);
  const { marked, exercised, invoiced, transfers } = resting;
  for (const each of [...marked.map(({ marks }) => marks), ...exercised, ...invoiced, ...transfers])
    each.price = price;
}
