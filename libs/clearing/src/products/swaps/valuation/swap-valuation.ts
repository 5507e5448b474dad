import {
  dateOfDayNumber,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  roundHalfUp,
} from '@seisan/kernel';
import { accountId, recordId } from '../../../fields';
import { SWAP_CONVENTIONS, type SwapCurrency } from '../conventions';
import { defineInquiry } from '../define';
import { valuationOf } from '../market/market';
import { findSwap } from '../portfolio';
import { swapCurrency } from '../terms';

class SwapReference {
  @Field(accountId) account!: string;
  @Field(recordId, 'From /v1/swaps.') swapId!: string;
}

class PeriodValue {
  @Field(is.date) start!: IsoDate;
  @Field(is.date) end!: IsoDate;
  @Field(is.date) paymentDate!: IsoDate;
  @Field(is.signedDecimal, 'Of both legs.') value!: Decimal;
}

class SwapValuation {
  @Field(swapCurrency) currency!: SwapCurrency;
  @Field(is.date, "The curve's.") date!: IsoDate;
  @Field(is.signedDecimal) value!: Decimal;
  @Field(
    is.listOf(is.objectOf(PeriodValue), 0, 1000),
    'Those not yet instructed. A fee starts and ends on its day.',
  )
  periods!: PeriodValue[];
}

export const swapValuation = defineInquiry({
  name: 'swap-valuation',
  summary: "An open swap's value on the latest curve, period by period",
  input: SwapReference,
  output: SwapValuation,
  roles: ['participant', 'auditor', 'regulator'],
  isAbout: ({ account }) => account,
  answer(state, { account, swapId }) {
    const swap = findSwap(state, account, swapId);
    if (isRejection(swap)) return swap;
    const { currency } = swap;
    const valuation = valuationOf(state, currency);
    const flows = [...valuation.flowsOf([swap]).values()].sort((a, b) => a.period.paid - b.period.paid);
    const valueOf = (some: typeof flows): Decimal =>
      decimal(roundHalfUp(valuation.worthOf(some), SWAP_CONVENTIONS[currency].decimals));
    const periods = flows.map((flow) => ({
      start: dateOfDayNumber(flow.period.start),
      end: dateOfDayNumber(flow.period.end),
      paymentDate: dateOfDayNumber(flow.period.paid),
      value: valueOf([flow]),
    }));
    return { currency, date: valuation.curve.date, value: valueOf(flows), periods };
  },
});
