import { CURRENCIES, type Currency, fields } from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';

export class PositionValue {
  @Field(is.date) date!: IsoDate;
  @Field(fields.accountId) account!: string;
  @Field(is.text(64), 'A series, `swaps:` and a currency, or `jgb-otc:` and an issue or a basket.')
  product!: string;
  @Field(is.oneOf(CURRENCIES)) currency!: Currency;
  @Field(is.count, 'Lots held, swaps that pay the fixed rate, or days on which JGBs are to be collected.')
  long!: number;
  @Field(is.count, 'Lots sold, swaps that receive it, or days on which they are to be delivered.')
  short!: number;
  @Optional(
    is.unsignedDecimal,
    "At a future's price, an option's strike or a bond's face. Absent for want of a price.",
  )
  grossNotional?: Decimal;
  @Optional(is.signedDecimal, 'Long less short.') netNotional?: Decimal;
  @Optional(
    is.unsignedDecimal,
    'Of options and JGBs, long and short added; of swaps, net. A marked future has none.',
  )
  marketValue?: Decimal;
}
