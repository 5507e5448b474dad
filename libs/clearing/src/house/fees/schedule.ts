import { big, type Decimal, Field, is, larger, Optional, OWN_RULE } from '@seisan/kernel';
import { underlyingId, wholeYen, yenOrNone } from '../../fields';
import { defineParameter } from '../parameters/parameter';
import { type Service, SERVICES } from '../services';
import type { HouseState } from '../state';
import { ACTIVITIES, type Activity } from './state';

const yen = is.decimalBetween('0', '1000000000000');
const basisPoints = is.decimalBetween('0', '10000');
const lineName = is.text(64);

class FeeBand {
  @Field(is.unsignedDecimal, "Yen of a participant's business under this line in the month.") above!: Decimal;
  @Field(basisPoints, 'On the part above that.') basisPoints!: Decimal;
}

export class FeeRate {
  @Field(lineName, 'As the invoice shows it.') name!: string;
  @Field(is.oneOf(ACTIVITIES)) activity!: Activity['activity'];
  @Optional(is.oneOf(SERVICES), 'This and the next three narrow the line.') qualification?: Service;
  @Optional(is.text(32), 'A kind of series, a class of security, `swap`, or a kind of OTC JGB trade.')
  product?: string;
  @Optional(underlyingId) underlying?: string;
  @Optional(is.positiveDecimal, 'It tells a mini contract from a large one.') multiplier?: Decimal;
  @Optional(yen, 'Yen.') perTrade?: Decimal;
  @Optional(yen, 'Yen, for a future or an option.') perLot?: Decimal;
  @Optional(basisPoints, "Of an option's premium, a future's value or a trade's amount.")
  basisPoints?: Decimal;
  @Optional(
    is.listOf(is.objectOf(FeeBand), 1, 10),
    'Lowest first: rates that take the place of `basisPoints`.',
  )
  bands?: FeeBand[];
}

export class MonthlyFee {
  @Field(lineName) name!: string;
  @Field(is.oneOf(SERVICES), 'Whoever holds it as the month ends pays.') qualification!: Service;
  @Field(wholeYen) amount!: Decimal;
  @Optional(yenOrNone, "It is waived if the month's other fees under that qualification are this or less.")
  waivedUpTo?: Decimal;
}

class FeeSchedule {
  @Field(is.listOf(is.objectOf(FeeRate), 0, 200), 'The first that fits is charged.') rates!: FeeRate[];
  @Field(is.listOf(is.objectOf(MonthlyFee), 0, 50)) monthly!: MonthlyFee[];
}

function isWellFormed({ rates, monthly }: FeeSchedule): boolean {
  if (!Array.isArray(rates) || !Array.isArray(monthly)) return true; // Each field's own check names the fault.
  const names = [...rates, ...monthly].map((line: Partial<MonthlyFee> | null) => line?.name);
  return new Set(names).size === names.length;
}

export const feeSchedule = defineParameter<FeeSchedule>({
  name: 'fee-schedule',
  summary: 'What is charged for trades, exercises and transfers, and each month for a qualification',
  rule: 'SEC-15',
  source: 'seisan',
  type: is.where(is.objectOf(FeeSchedule), 'a schedule in which no two lines share a name', isWellFormed),
  initial: { rates: [], monthly: [] },
});

class InvoiceTerms {
  @Field(is.decimalBetween('0', '100'), 'Consumption tax on fees, in percent. Interest bears none.')
  taxRate!: Decimal;
  @Field(is.integer(1, 28), 'The day of the next month on which it is paid, or the next business day.')
  dueDay!: number;
}

export const invoiceTerms = defineParameter({
  name: 'invoice-terms',
  summary: "The tax on a month's fees, and when they are paid",
  rule: 'SEC-15',
  source: 'seisan',
  type: is.objectOf(InvoiceTerms),
  initial: { taxRate: '10', dueDay: 20 },
});

export const collateralInterestRate = defineParameter({
  name: 'collateral-interest-rate',
  summary: 'Percent a year, Act/365, paid on yen deposited as collateral. A negative rate is a charge',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.decimalBetween('-10', '100'),
  initial: '0',
});

export function rateFor(state: HouseState, done: Activity): FeeRate | undefined {
  return feeSchedule
    .in(state, done.date)
    .rates.find(
      ({
        activity,
        qualification = done.service,
        product = done.product,
        underlying = done.underlying,
        multiplier,
      }) =>
        activity === done.activity &&
        qualification === done.service &&
        product === done.product &&
        underlying === done.underlying &&
        (multiplier === undefined || big(multiplier).eq(done.multiplier ?? 0)),
    );
}

/** Yen on the first `value` yen of a month's business. Each band changes the rate on the part above it. */
function feeOnValue({ basisPoints = '0', bands = [] }: FeeRate, value: Big): Big {
  let [fee, rate] = [value.times(basisPoints), basisPoints];
  for (const band of bands.toSorted((a, b) => big(a.above).cmp(b.above))) {
    fee = fee.plus(larger(value.minus(band.above), 0).times(big(band.basisPoints).minus(rate)));
    rate = band.basisPoints;
  }
  return fee.times('0.0001');
}

/** Exact, so that taking an activity back takes back just what it cost. Only an invoice is rounded. */
export function feeOn(rate: FeeRate, { trades, lots, value }: Activity, valueSoFar: Decimal): Big {
  return feeOnValue(rate, big(valueSoFar).plus(value))
    .minus(feeOnValue(rate, big(valueSoFar)))
    .plus(big(rate.perTrade ?? 0).times(trades))
    .plus(big(rate.perLot ?? 0).times(lots));
}
