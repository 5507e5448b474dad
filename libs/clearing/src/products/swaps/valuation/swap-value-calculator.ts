import {
  type Decimal,
  decimal,
  defineCalculator,
  Field,
  is,
  type IsoDate,
  malformed,
  Optional,
  roundHalfUp,
} from '@seisan/kernel';
import { faultInTerms } from '../consistency';
import { SWAP_CONVENTIONS } from '../conventions';
import { swapCalendar } from '../market/calendars';
import { canonicalTerms, GivenSwap } from '../terms';
import { fitCurve, noCurveFits, parQuotes, type Quotes } from './par-curve';
import { fixingDays, fixingsMissing, Valuation } from './valuation';

class SwapValueInput {
  @Field(is.date) date!: IsoDate;
  @Field(parQuotes, 'Percent, for swaps that start at spot.') quotes!: Quotes;

  @Optional(
    is.dictionaryOf(is.date, is.decimalBetween('-20', '50'), 20_000),
    'Percent, for the days before `date`.',
  )
  fixings?: Record<IsoDate, Decimal>;

  @Field(is.objectOf(GivenSwap)) swap!: GivenSwap;
}

class SwapValue {
  @Field(is.signedDecimal, "Of the payments after `date`, in the swap's currency.") value!: Decimal;
}

export const swapValueCalculator = defineCalculator({
  name: 'swap-value',
  summary: 'Value an overnight-indexed swap on a curve bootstrapped from par quotes',
  input: SwapValueInput,
  output: SwapValue,
  calculate({ date, quotes, fixings = {}, swap: given }) {
    const swap = canonicalTerms(given);
    if (swap.end <= swap.start) return malformed([{ field: 'swap.end', message: 'must be after the start' }]);
    const conventions = SWAP_CONVENTIONS[swap.currency];
    const calendar = swapCalendar(swap.currency);
    const fault = faultInTerms(swap, calendar);
    if (fault) return malformed([{ field: `swap.${fault.field}`, message: fault.message }]);
    const curve = fitCurve(date, quotes, calendar);
    if (!curve) return noCurveFits();

    const valuation = new Valuation(calendar, curve, (day) => Number(fixings[day]) / 100, date);
    const missing = fixingDays(valuation.flowsOf([swap]), date, calendar).filter((day) => !(day in fixings));
    if (missing.length > 0) return fixingsMissing(conventions.fixings, missing);
    return { value: decimal(roundHalfUp(valuation.valueOf([swap]), conventions.decimals)) };
  },
});
