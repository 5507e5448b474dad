import { CURRENCIES, type Currency, fields } from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';

export class PositionValue {
  @Field(is.date) date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(is.text(64), 'A series, or `swaps:` and a currency.') product!: string;
  @Field(is.oneOf(CURRENCIES)) currency!: Currency;
  @Field(is.count, 'Lots held, or swaps that pay the fixed rate.') long!: number;
  @Field(is.count, 'Lots sold, or swaps that receive it.') short!: number;
  @Optional(is.unsignedDecimal, "At a future's price or an option's strike. Absent for want of a price.")
  grossNotional?: Decimal;
  @Optional(is.signedDecimal, 'Long less short.') netNotional?: Decimal;
  @Optional(is.unsignedDecimal, 'Of options, long and short added; of swaps, net. A marked future has none.')
  marketValue?: Decimal;
}
