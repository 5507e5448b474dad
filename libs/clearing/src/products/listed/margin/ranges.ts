import { type Decimal, is, Optional } from '@seisan/kernel';
import { underlyingId } from '../../../fields';
import { defineParameter } from '../../../house/parameters/parameter';
import { Series } from '../terms';
import { defaultRangesOf } from './default-ranges';

/** What an operator may set for a product. A field that is left out keeps its default. */
export class RangeAmendment {
  @Optional(
    is.decimalBetween('0.001', '99'),
    "Percent of the price each way, or points for a rate. Else the model's `scanRange`.",
  )
  price?: Decimal;

  @Optional(
    is.decimalBetween('0', '99'),
    'In the same unit: how far two months that are 90 days apart may diverge.',
  )
  spread?: Decimal;

  @Optional(is.decimalBetween('0', '200'), "Percent of an option's volatility, with 30 days left.")
  volatility?: Decimal;

  @Optional(
    is.decimalBetween('0', '99'),
    "Percent of the underlying's value: the least risk in a short option.",
  )
  shortOption?: Decimal;

  @Optional(is.text(32), 'Products of one family offset each other in the scan, up to `product-offset`.')
  family?: string;

  @Optional(is.flag, 'It is margined on these ranges alone, whatever history there is.')
  preset?: boolean;

  @Optional(is.text(500), 'Where the figures come from.')
  source?: string;
}

export type Ranges = RangeAmendment &
  Required<Pick<RangeAmendment, 'spread' | 'volatility' | 'shortOption' | 'source'>>;

/** By underlying, since the series on one are margined together. */
export type AmendedRanges = Readonly<Record<string, RangeAmendment>>;

export const marginRanges = defineParameter<AmendedRanges>({
  name: 'margin-ranges',
  summary:
    "By underlying, the ranges that replace a product's defaults, and whether it is margined on them alone",
  rule: 'SEC-73-34',
  source: 'seisan',
  type: is.dictionaryOf(underlyingId, is.objectOf(RangeAmendment), 1000),
  initial: {},
});

/** A model that is not `byProduct` scans every product by its one range, and offsets none in the scan. */
export function rangesInForce(
  product: Pick<Series, 'kind' | 'underlying'>,
  amended: AmendedRanges,
  byProduct = false,
): Ranges {
  const { price, family, ...floors } = defaultRangesOf(product);
  const amendment = Object.hasOwn(amended, product.underlying) ? amended[product.underlying] : undefined;
  const source = amendment && `As amended, and otherwise: ${floors.source}`;
  return { ...floors, ...(byProduct && { price, family }), ...(source && { source }), ...amendment };
}
