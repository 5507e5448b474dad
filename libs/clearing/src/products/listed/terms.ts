import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import type { Right } from '@seisan/pricing';
import { instrumentId, underlyingId } from '../../fields';
import { type Kind, KINDS, PRODUCTS } from './products';

export { type Kind, PRODUCTS };

export const right = is.oneOf<Right>(['call', 'put']);

export class TickBand {
  @Field(is.unsignedDecimal)
  above!: Decimal;

  @Field(is.positiveDecimal, 'The step for prices above that.')
  tick!: Decimal;
}

/** The notional bond of a JGB future, and the real ones that may be delivered for it. */
export class Basket {
  @Field(is.decimalBetween('0.1', '20'), "The notional bond's, in percent a year.")
  notionalCoupon!: Decimal;

  @Field(is.integer(6, 600), 'A bond must have at least this many months left on the delivery day.')
  fromMonths!: number;

  @Field(is.integer(7, 600), 'And fewer than this many, both then and when it was issued.')
  underMonths!: number;
}

/** The days whose supply a lot stands for, both included. */
export class DeliveryPeriod {
  @Field(is.date) from!: IsoDate;
  @Field(is.date) to!: IsoDate;
}

export const issueCode = is.matching(/^[0-9A-Z]{1,16}$/, 'up to 16 digits and capitals', '161060018');

/** What every series of one product has in common. */
export class ContractTerms {
  @Field(is.oneOf(KINDS))
  kind!: Kind;

  @Field(is.positiveDecimal, 'Yen a point, for one lot: so also the shares, grams or kilolitres in it.')
  multiplier!: Decimal;

  @Field(is.positiveDecimal, 'The smallest step of a trade price.')
  tick!: Decimal;

  @Optional(is.listOf(is.objectOf(TickBand), 0, 16), 'Coarser steps at higher prices.')
  tickBands?: TickBand[];

  @Optional(is.objectOf(Basket), "A deliverable JGB future's. The 10-year contract's unless given.")
  basket?: Basket;
}

/** The terms of one contract month, or of one strike in it. */
export class Series extends ContractTerms {
  @Field(instrumentId)
  instrument!: string;

  @Field(underlyingId, 'Series on one underlying share its final price and its margin scenarios.')
  underlying!: string;

  @Optional(right, 'Options only.')
  right?: Right;

  @Optional(is.positiveDecimal, 'Options only.')
  strike?: Decimal;

  @Optional(instrumentId, 'Options on JGB futures only: the month that exercise gives.')
  future?: string;

  @Field(is.date, 'What settles in cash settles finally on the business day after.')
  lastTradingDay!: IsoDate;

  @Optional(is.date, 'Delivered futures only. Unless given, `delivery-days` after the last trading day.')
  deliveryDay?: IsoDate;

  @Optional(is.objectOf(DeliveryPeriod), 'For electricity.')
  deliveryPeriod?: DeliveryPeriod;

  @Optional(is.flag, 'At its last close each lot becomes one of every series within its `deliveryPeriod`.')
  cascades?: boolean;

  @Optional(issueCode, "The exchange's code, by which its price file is followed when the series is renamed.")
  issueCode?: string;

  @Optional(instrumentId, "The exchange's name for it now, where that is not its id.")
  issueName?: string;
}

export type OptionSeries = Series & { readonly right: Right; readonly strike: Decimal };

export function isOption(series: Series): series is OptionSeries {
  return PRODUCTS[series.kind].style === 'option';
}

export function isDelivered({ kind }: Pick<Series, 'kind'>): boolean {
  const { settlesIn } = PRODUCTS[kind];
  return settlesIn === 'bonds' || settlesIn === 'goods';
}
