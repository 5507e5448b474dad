import { is } from '@seisan/kernel';
import { underlyingId } from '../../../fields';
import { defineParameter } from '../../../house/parameters/parameter';
import { Series } from '../terms';
import { defaultRangesOf } from './default-ranges';
import { RangeAmendment, type Ranges } from './ranges';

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
