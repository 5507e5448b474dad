import { type Decimal, defineCalculator, Field, is, type IsoDate } from '@seisan/kernel';
import { rulebookValue } from '../../../house/parameters/parameter';
import { Acceptance, MarginStanding, swapTolerance, testAcceptance } from './acceptance';

class SwapAcceptanceInput extends MarginStanding {
  @Field(is.date, 'The rules of this day apply.') date!: IsoDate;
  @Field(is.positiveDecimal, 'Yen.') notional!: Decimal;
  @Field(is.integer(0, 100_000), 'To maturity.') remainingDays!: number;
}

export const swapAcceptanceCalculator = defineCalculator({
  name: 'swap-acceptance',
  summary:
    "Whether an account's margin lets a swap be cleared, and how much customer buffer that takes (IRS-49)",
  input: SwapAcceptanceInput,
  output: Acceptance,
  calculate: (input) => testAcceptance(input, [input], rulebookValue(swapTolerance, input.date)),
});
