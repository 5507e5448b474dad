import { type Decimal, decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { SWAP_CURRENCIES, type SwapCurrency } from './conventions';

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

/** A swap as one side sees it. */
export class GivenSwap {
  @Optional(swapCurrency, '`JPY` unless given.')
  currency?: SwapCurrency;

  @Field(is.date, 'The first day of interest. It may be past.')
  start!: IsoDate;

  @Field(is.date, 'Before adjustment. Periods are counted back from it.')
  end!: IsoDate;

  @Field(swapNotional)
  notional!: Decimal;

  @Field(swapRate, 'Percent a year.')
  fixedRate!: Decimal;

  @Field(is.flag, 'If false, it receives the fixed rate and pays the overnight rate.')
  paysFixed!: boolean;
}

export type SwapTerms = Readonly<Required<GivenSwap>>;

/** One account's contract with the clearing house. It never changes: it is ended, and others may replace it. */
export interface Swap extends SwapTerms {
  readonly swapId: string;
}

/** In one spelling and one order, so that equal terms serialise alike. */
export function canonicalTerms({
  currency = 'JPY',
  start,
  end,
  notional,
  fixedRate,
  paysFixed,
}: GivenSwap): SwapTerms {
  return { currency, start, end, notional: decimal(notional), fixedRate: decimal(fixedRate), paysFixed };
}

/** The other side. It is also what taking a swap away adds. */
export function opposite(swap: SwapTerms): SwapTerms {
  return { ...canonicalTerms(swap), paysFixed: !swap.paysFixed };
}

/** `position` is that of the event, or of the first of the events, that opens them. */
export function withIds(swaps: readonly SwapTerms[], position: number, first = 1): Swap[] {
  return swaps.map((terms, index) => ({
    swapId: `SW-${position}-${first + index}`,
    ...canonicalTerms(terms),
  }));
}
