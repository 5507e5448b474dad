import { dateOfDayNumber, type Decimal, defineCalculator, Field, is } from '@seisan/kernel';
import { METHODS, type Risk, Simulation } from '../../../house/margin/model/simulation';
import { futureExposure } from '../exposures';
import { listedMarginModel } from './model';

class Input {
  @Field(is.listOf(is.positiveDecimal, 0, 20_000), "The underlying's daily closes, oldest first.")
  closes!: Decimal[];

  @Field(is.positiveDecimal, "The future's settlement price.")
  price!: Decimal;

  @Field(is.positiveDecimal)
  multiplier!: Decimal;

  @Field(is.integer(-1_000_000_000, 1_000_000_000), 'Lots; negative if short.')
  quantity!: number;
}

class Output {
  @Field(is.unsignedDecimal, 'Yen.')
  margin!: Decimal;

  @Field(is.oneOf(METHODS), '`scan-range` when there are too few closes.')
  method!: Risk['method'];
}

export const futureMarginCalculator = defineCalculator({
  name: 'future-margin',
  summary: 'Margin for a position in one future, under the default model',
  input: Input,
  output: Output,
  calculate({ closes, price, multiplier, quantity }) {
    const history = { dates: closes.map((_, day) => dateOfDayNumber(day)), closes: closes.map(Number) };
    const exposure = futureExposure('underlying', Number(price), Number(multiplier));
    const simulation = new Simulation(listedMarginModel.initial, {
      today: dateOfDayNumber(closes.length),
      stressScenarios: [],
      historyOf: () => history,
    });
    const { amount, method } = simulation.riskOf([{ position: 'future', exposure, units: quantity }]);
    return { margin: amount, method };
  },
});
