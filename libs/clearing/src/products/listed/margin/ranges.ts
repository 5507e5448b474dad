import { type Decimal, is, Optional } from '@seisan/kernel';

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
