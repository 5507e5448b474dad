import { type Decimal, decimal, defineCalculator, Field, is } from '@seisan/kernel';
import { black76, type Right } from '@seisan/pricing';
import { interestRate, volatility } from '../../../house/market-data/quoted-prices';
import { right } from '../terms';

class Input {
  @Field(right)
  right!: Right;

  @Field(is.positiveDecimal)
  forward!: Decimal;

  @Field(is.positiveDecimal)
  strike!: Decimal;

  @Field(volatility, 'Percent a year.')
  volatility!: Decimal;

  @Field(interestRate, 'Percent a year, continuous.')
  rate!: Decimal;

  @Field(is.integer(0, 36_500), 'Calendar days to exercise.')
  days!: number;
}

class Output {
  @Field(is.unsignedDecimal, 'To 8 places, not rounded to a tick.')
  price!: Decimal;
}

export const optionPriceCalculator = defineCalculator({
  name: 'option-price',
  summary: "An option's price by Black-76, Act/365, which is the model that margin uses",
  input: Input,
  output: Output,
  calculate(input) {
    const terms = {
      right: input.right,
      strike: Number(input.strike),
      days: input.days,
      rate: Number(input.rate),
    };
    return { price: decimal(black76(terms)(Number(input.forward), Number(input.volatility)).toFixed(8)) };
  },
});
