import {
  fields,
  type Kind,
  listedMarginModel,
  marginRanges,
  PRODUCTS,
  RangeAmendment,
  rangesInForce,
} from '@seisan/clearing';
import { compareText, entryOf, Field, is } from '@seisan/kernel';
import type { List } from '../../../list';
import { parameterAt, rowsAt } from './as-of';
import { products } from './catalogue';
import { instruments } from './series';

class RangesItem extends RangeAmendment {
  @Field(fields.underlyingId, "`SHARES` stands for every share's options.") underlying!: string;
  @Field(is.listOf(is.text(16), 0, 1000), 'The codes of its products in the catalogue.') products!: string[];
  @Field(is.oneOf(['percent', 'points']), 'Of `price` and `spread`.') unit!: 'percent' | 'points';
}

export const productRanges: List<RangesItem> = {
  name: 'margin-ranges',
  summary:
    'The ranges in force for each underlying that is in the catalogue or has a series, with their sources',
  item: RangesItem,
  audience: 'public',
  filters: { underlying: fields.underlyingId },
  *select(tables, { filters, asOf, after }) {
    const { byProduct, scanRange } = parameterAt(tables, asOf, listedMarginModel);
    const amended = parameterAt(tables, asOf, marginRanges);
    const found = new Map<string, { kind: Kind; codes: Set<string> }>();
    for (const { code, kind, underlying = code } of rowsAt(tables, products, asOf)) {
      entryOf(found, underlying, () => ({ kind, codes: new Set<string>() })).codes.add(code);
    }
    for (const { kind, underlying } of rowsAt(tables, instruments, asOf, { ...filters, status: 'listed' })) {
      entryOf(found, underlying, () => ({ kind, codes: new Set<string>() }));
    }
    for (const [underlying, { kind, codes }] of [...found].sort(([a], [b]) => compareText(a, b))) {
      if (underlying <= after || (filters.underlying ?? underlying) !== underlying) continue;
      const { price, ...ranges } = rangesInForce({ kind, underlying }, amended, byProduct);
      const unit = PRODUCTS[kind].quotesRate ? 'points' : 'percent';
      const scanned = price ?? (unit === 'percent' ? scanRange : undefined);
      yield [underlying, { underlying, products: [...codes], unit, price: scanned, ...ranges }];
    }
  },
};
