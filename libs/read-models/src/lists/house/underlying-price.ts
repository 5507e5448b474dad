import { fields } from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate } from '@seisan/kernel';

class UnderlyingPriceItem {
  @Field(fields.underlyingId) underlying!: string;
  @Field(is.date) date!: IsoDate;
  @Field(is.signedDecimal) price!: Decimal;
}

export const byUnderlyingAndDate = {
  item: UnderlyingPriceItem,
  audience: 'public',
  keyOf: ({ underlying, date }: UnderlyingPriceItem) => `${underlying} ${date}`,
  filterBy: ['underlying', 'date'],
} as const;
