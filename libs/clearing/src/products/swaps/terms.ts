import {
  compareText,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  larger,
  negate,
  type Numeric,
  Optional,
  type Roll,
  ROLLS,
} from '@seisan/kernel';
import { SWAP_CONVENTIONS, SWAP_CURRENCIES, type SwapCurrency } from './conventions';

export const swapCurrency = is.oneOf(SWAP_CURRENCIES);

/** Digits after the point in a fixed rate, in percent. */
export const RATE_DECIMALS = 8;

export const swapRate = is.where(
  is.decimalBetween('-20', '50'),
  `a rate in percent from "-20" to "50", with at most ${RATE_DECIMALS} digits after the point`,
  (rate) => (decimal(rate).split('.')[1] ?? '').length <= RATE_DECIMALS,
);

export const swapNotional = is.matching(
  /^[1-9]\d{0,13}(\.0+)?$/,
  'a whole amount above zero, as a string of at most 14 digits',
  '10000000000',
);

/** Months in a period. `term` is longer than any swap, and so makes one period of it. */
export const MONTHS_BY_FREQUENCY = {
  '1M': 1,
  '2M': 2,
  '3M': 3,
  '4M': 4,
  '6M': 6,
  '1Y': 12,
  term: 1200,
} as const;
export type Frequency = keyof typeof MONTHS_BY_FREQUENCY;
const frequency = is.oneOf(Object.keys(MONTHS_BY_FREQUENCY) as Frequency[]);

export const MAX_PAYMENT_LAG_DAYS = 10;
/** Monthly for forty years. */
const MAX_NOTIONAL_STEPS = 480;

export class NotionalStep {
  @Field(is.date, 'The start of a period, before or after adjustment.') date!: IsoDate;
  @Field(swapNotional, 'From then on.') notional!: Decimal;
}

export class UpfrontFee {
  @Field(is.date, 'A day after today on which the currency is paid.') date!: IsoDate;

  @Field(
    is.decimalBetween('-99999999999999', '99999999999999'),
    "In the swap's currency: to receive, or if negative to pay.",
  )
  amount!: Decimal;
}

/** A swap as one side sees it. */
export class GivenSwap {
  @Optional(swapCurrency, '`JPY` unless given.')
  currency?: SwapCurrency;

  @Field(is.date, 'The first day of interest. It may be past.')
  start!: IsoDate;

  @Field(is.date, 'Before adjustment. Periods are counted back from it.')
  end!: IsoDate;

  @Field(swapNotional, 'Until any step.')
  notional!: Decimal;

  @Field(swapRate, 'Percent a year.')
  fixedRate!: Decimal;

  @Field(is.flag, 'If false, it receives the fixed rate and pays the overnight rate.')
  paysFixed!: boolean;

  @Optional(frequency, 'How often both legs pay: `1Y` unless given, or `term` for once.')
  frequency?: Frequency;

  @Optional(frequency, "The overnight leg's, if that differs.")
  floatingFrequency?: Frequency;

  @Optional(
    is.integer(0, MAX_PAYMENT_LAG_DAYS),
    "Business days from a period's end to its payment: 2 unless given.",
  )
  paymentLagDays?: number;

  @Optional(
    is.oneOf(ROLLS),
    "Periods end on a month's third Wednesday, or on its last day. So must the swap.",
  )
  roll?: Roll;

  @Optional(swapRate, 'Percent a year, added to the overnight rate after it is compounded.')
  spread?: Decimal;

  @Optional(
    is.listOf(is.objectOf(NotionalStep), 0, MAX_NOTIONAL_STEPS),
    'For a notional that amortises or accretes.',
  )
  notionalSteps?: readonly NotionalStep[];

  @Optional(is.objectOf(UpfrontFee))
  upfrontFee?: UpfrontFee;
}

export type SwapTerms = Readonly<GivenSwap & { currency: SwapCurrency }>;

/** One account's contract with the clearing house. It never changes: it is ended, and others may replace it. */
export interface Swap extends SwapTerms {
  readonly swapId: string;
}

/** In one spelling and one order, and with no term that is the usual one, so that equal terms serialise alike. */
export function canonicalTerms(swap: GivenSwap): SwapTerms {
  const {
    currency = 'JPY',
    start,
    end,
    paysFixed,
    frequency = '1Y',
    floatingFrequency = frequency,
    roll,
  } = swap;
  const { paymentDelayDays: usualLag } = SWAP_CONVENTIONS[currency];
  const { paymentLagDays = usualLag, spread = '0', notionalSteps = [], upfrontFee: fee } = swap;
  const steps = notionalSteps.map(({ date, notional }) => ({ date, notional: decimal(notional) }));
  return {
    currency,
    start,
    end,
    notional: decimal(swap.notional),
    fixedRate: decimal(swap.fixedRate),
    paysFixed,
    ...(frequency !== '1Y' && { frequency }),
    ...(floatingFrequency !== frequency && { floatingFrequency }),
    ...(paymentLagDays !== usualLag && { paymentLagDays }),
    ...(roll && { roll }),
    ...(Number(spread) !== 0 && { spread: decimal(spread) }),
    ...(steps.length > 0 && { notionalSteps: steps.sort((a, b) => compareText(a.date, b.date)) }),
    ...(fee && Number(fee.amount) !== 0 && { upfrontFee: { date: fee.date, amount: decimal(fee.amount) } }),
  };
}

/** The other side. It is also what taking a swap away adds. */
export function opposite(swap: SwapTerms): SwapTerms {
  const { paysFixed, upfrontFee: fee } = swap;
  return canonicalTerms({
    ...swap,
    paysFixed: !paysFixed,
    upfrontFee: fee && { ...fee, amount: negate(fee.amount) },
  });
}

/** What is outstanding on a date. */
export function notionalOn({ notional, notionalSteps }: GivenSwap, date: IsoDate): Decimal {
  return notionalSteps?.findLast((step) => step.date <= date)?.notional ?? notional;
}

/** The most that will be outstanding from a date on. */
export function largestNotionalFrom(swap: SwapTerms, date: IsoDate): Numeric {
  const later = (swap.notionalSteps ?? []).filter((step) => step.date > date);
  return later.reduce<Numeric>((most, { notional }) => larger(most, notional), notionalOn(swap, date));
}

/** `position` is that of the event, or of the first of the events, that opens them. */
export function withIds(swaps: readonly SwapTerms[], position: number, first = 1): Swap[] {
  return swaps.map((terms, index) => ({
    swapId: `SW-${position}-${first + index}`,
    ...canonicalTerms(terms),
  }));
}
