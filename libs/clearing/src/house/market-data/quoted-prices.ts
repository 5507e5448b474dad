import { type Decimal, Field, is, Optional } from '@seisan/kernel';
import { instrumentId, underlyingId } from '../../fields';

export const MAX_PRICES_PER_COMMAND = 2000;

export const volatility = is.decimalBetween('0', '10000');

export const interestRate = is.decimalBetween('-100', '100');

export class SeriesPrice {
  @Field(instrumentId)
  instrument!: string;

  @Field(is.signedDecimal, "A series' settlement price, or a security's close.")
  price!: Decimal;

  @Optional(volatility, "An option's, in percent a year. Implied from the price if absent.")
  volatility?: Decimal;

  @Optional(is.positiveDecimal, "For an option, the same month's theoretical futures price.")
  forward?: Decimal;

  @Optional(interestRate, 'For an option, percent a year. 0 if absent.')
  rate?: Decimal;
}

export class UnderlyingPrice {
  @Field(underlyingId)
  underlying!: string;

  @Field(is.signedDecimal, "The day's close. It joins the underlying's history.")
  price!: Decimal;
}
