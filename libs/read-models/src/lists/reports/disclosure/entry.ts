import { type Currency, YEN } from '@seisan/clearing';
import { addMonths, type Numeric } from '@seisan/kernel';
import { Close } from '../../house/moment';

/** One figure or statement, for the whole clearing house unless it names a service. */
export interface Entry {
  readonly item: string;
  /** A clearing fund, or `cash`, which has none. */
  readonly service?: string;
  /** Which of the item's rows it is, in the standard's words, such as `PreHaircut`. */
  readonly description?: string;
  /** Of a row that is for one currency's business. */
  readonly currency?: Currency;
  readonly value?: Numeric;
  readonly unit?: Currency | 'count' | 'percent';
  readonly text?: string;
}

type Place = Pick<Entry, 'service' | 'description'>;

export const yen = (item: string, value: Numeric, place?: Place): Entry => ({
  item,
  value,
  unit: YEN,
  ...place,
});
export const count = (item: string, value: Numeric, place?: Place): Entry => ({
  item,
  value,
  unit: 'count',
  ...place,
});
export const share = (item: string, value: Numeric, place?: Place): Entry => ({
  item,
  value,
  unit: 'percent',
  ...place,
});
export const says = (item: string, text: string, place?: Place): Entry => ({ item, text, ...place });

/** The closes that a disclosure draws on, oldest first. */
export interface Period {
  /** The quarter's last so far. */
  readonly close: Close;
  readonly quarter: readonly Close[];
  /** Of the twelve months that end with it. */
  readonly year: readonly Close[];
  /** All the ledger's, up to it. */
  readonly all: readonly Close[];
}

export function periodTo(close: Close, closes: readonly Close[]): Period {
  const all = closes.filter(({ date }) => date <= close.date);
  const since = addMonths(close.date, -12);
  return {
    close,
    all,
    year: all.filter(({ date }) => date > since),
    quarter: all.filter(({ quarter }) => quarter === close.quarter),
  };
}
