import {
  big,
  type Decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  Optional,
  reject,
  type Rejection,
  type Subject,
} from '@seisan/kernel';
import { refuseUnlessOpenDay } from '../day/business-days';
import { defineCommand, defineEvent } from '../../define';
import { instrumentId, underlyingId } from '../../fields';
import { findSeries, refuseUnlessValidPrice, tradingHasEnded } from '../../products/listed/series';
import { isDelivered } from '../../products/listed/terms';
import type { ClearingState } from '../../state';
import { addClose, refuseIfRepeated, refuseUnlessValidClose } from './prices';

export const MAX_PRICES_PER_COMMAND = 2000;

export const volatility = is.decimalBetween('0', '10000');
export const interestRate = is.decimalBetween('-100', '100');

export class SeriesPrice {
  @Field(instrumentId)
  instrument!: string;

  @Field(is.signedDecimal, "A series' settlement price, or a security's close.")
  price!: Decimal;

  @Optional(volatility, "An option's, in percent a year. Implied from the price if absent.")
  volatility?: Decimal;

  @Optional(is.positiveDecimal, "For an option, the same month's theoretical futures price.")
  forward?: Decimal;

  @Optional(interestRate, 'For an option, percent a year. 0 if absent.')
  rate?: Decimal;
}

export class UnderlyingPrice {
  @Field(underlyingId)
  underlying!: string;

  @Field(is.signedDecimal, "The day's close. It joins the underlying's history.")
  price!: Decimal;
}

class RecordPrices {
  @Field(is.date, 'The open business day.')
  date!: IsoDate;

  @Optional(is.listOf(is.objectOf(UnderlyingPrice), 0, 500))
  underlyings?: UnderlyingPrice[];

  @Optional(is.listOf(is.objectOf(SeriesPrice), 0, MAX_PRICES_PER_COMMAND))
  prices?: SeriesPrice[];
}

export const PricesRecorded = defineEvent<Required<RecordPrices>>({
  type: 'PricesRecorded',
  audience: 'public',
  subjects: ({ underlyings, prices }) => [
    ...underlyings.map(({ underlying }): Subject => `underlying:${underlying}`),
    ...prices.map(({ instrument }): Subject => `instrument:${instrument}`),
  ],
  evolve(state, { date, underlyings, prices }) {
    state.listed.revision++;
    for (const { underlying, price } of underlyings) addClose(state, underlying, { date, price });
    for (const { instrument, ...quote } of prices) {
      if (state.securities.has(instrument)) addClose(state, instrument, { date, price: quote.price });
      else {
        const held = state.marketData.settlementPrices.get(instrument);
        const previous = held?.date === date ? held.previous : held?.price;
        state.marketData.settlementPrices.set(instrument, { date, ...quote, previous });
      }
    }
  },
});

function refuseUnlessPriceable(
  state: ClearingState,
  instrument: string,
  price: Decimal,
): Rejection | undefined {
  if (state.securities.has(instrument)) {
    const detail = `${instrument} cannot be priced at ${price}.`;
    return big(price).gt(0)
      ? undefined
      : reject('price-out-of-range', 'SEC-46', detail, { instrument, price });
  }
  const series = findSeries(state, instrument);
  if (isRejection(series)) return series;
  if (
    isDelivered(series) &&
    tradingHasEnded(state, series) &&
    state.marketData.settlementPrices.has(instrument)
  ) {
    const detail = `${instrument} is delivered at the settlement price of its last trading day.`;
    return reject('trading-has-ended', 'SEC-73-11', detail, { instrument });
  }
  return refuseUnlessValidPrice(series, big(price));
}

export const recordPrices = defineCommand({
  name: 'record-prices',
  summary:
    "Record the day's settlement prices (SEC-73-21); a later price for the same day replaces an earlier",
  body: RecordPrices,
  roles: ['market'],
  decide(state, { date, underlyings = [], prices = [] }) {
    const refusal =
      refuseIfRepeated(
        'prices',
        'instrument',
        prices.map(({ instrument }) => instrument),
      ) ??
      refuseIfRepeated(
        'underlyings',
        'underlying',
        underlyings.map(({ underlying }) => underlying),
      ) ??
      refuseUnlessOpenDay(state, date);
    if (refusal) return refusal;

    for (const { instrument, price } of prices) {
      const unfit = refuseUnlessPriceable(state, instrument, price);
      if (unfit) return unfit;
    }
    for (const { underlying, price } of underlyings) {
      const unfit = refuseUnlessValidClose(state, underlying, { date, price });
      if (unfit) return unfit;
    }
    return [PricesRecorded({ date, underlyings, prices })];
  },
});
