import {
  big,
  type Decimal,
  decimal,
  defineCalculator,
  Field,
  is,
  type IsoDate,
  malformed,
  Optional,
  reject,
} from '@seisan/kernel';
import { isBond, securityQuantity } from '../securities/terms';
import { countedValue } from './deposits';
import {
  COLLATERAL_CLASSES,
  type CollateralClass,
  DOLLAR_CASH,
  hasMatured,
  SCHEDULE_NAMES,
  scheduledRate,
  type ScheduleName,
  SCHEDULES,
  unitValueOf,
} from './schedules';

class Input {
  @Field(is.oneOf(SCHEDULE_NAMES))
  schedule!: ScheduleName;

  @Field(is.oneOf(COLLATERAL_CLASSES))
  class!: CollateralClass;

  @Field(is.date, 'The day of the valuation, from which the remaining term is counted.')
  date!: IsoDate;

  @Field(is.positiveDecimal, 'For one share or one dollar, or for 100 of face value.')
  price!: Decimal;

  @Field(securityQuantity, 'Shares, dollars or face value.')
  quantity!: number;

  @Optional(is.date, 'Required for a bond.')
  maturity?: IsoDate;

  @Optional(is.positiveDecimal, 'Yen for one unit of the currency that the price is in. 1 unless given.')
  exchangeRate?: Decimal;
}

class Output {
  @Field(is.unsignedDecimal, 'Yen.')
  value!: Decimal;

  @Field(is.unsignedDecimal, 'Percent.')
  rate!: Decimal;
}

export const collateralValueCalculator = defineCalculator({
  name: 'collateral-value',
  summary: 'What a holding counts for as collateral, under the default schedules',
  input: Input,
  output: Output,
  calculate(input) {
    const { schedule, class: kind, date, maturity, price, quantity, exchangeRate = '1' } = input;
    if (kind !== DOLLAR_CASH && isBond({ class: kind }) && maturity === undefined) {
      return malformed([{ field: 'maturity', message: 'is required for a bond' }]);
    }
    const { initial, rule } = SCHEDULES[schedule];
    const rate = scheduledRate(initial, input, date);
    if (rate === undefined || hasMatured(input, date)) {
      const impairment = rate === undefined ? 'not-on-schedule' : 'matured';
      const detail =
        rate === undefined ? `The ${schedule} schedule has no rate for ${kind}.` : 'It has matured.';
      return reject('collateral-not-eligible', rule, detail, { impairment });
    }
    const unitValue = unitValueOf(kind, big(price).times(exchangeRate), rate);
    return { value: decimal(countedValue(quantity, unitValue)), rate };
  },
});
