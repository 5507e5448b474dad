import {
  big,
  type Decimal,
  Field,
  is,
  type IsoDate,
  Optional,
  reject,
  type Rejection,
  type Subject,
} from '@seisan/kernel';
import { refuseUnlessOpenDay } from '../day/business-days';
import { defineCommand, defineEvent } from '../define';
import type { HouseState } from '../state';
import { lineListing, notListed } from './instruments';
import { compareClose, compareSettlementPrice } from './price-bands';
import { screenPrices } from './price-check';
import { addClose, refuseIfRepeated, refuseUnlessValidClose } from './prices';
import { MAX_PRICES_PER_COMMAND, SeriesPrice, UnderlyingPrice } from './quoted-prices';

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
  summary: "The day's settlement prices or closes were recorded.",
  audience: 'public',
  subjects: ({ underlyings, prices }) => [
    ...underlyings.map(({ underlying }): Subject => `underlying:${underlying}`),
    ...prices.map(({ instrument }): Subject => `instrument:${instrument}`),
  ],
  evolve(state, { date, underlyings, prices }) {
    state.marketData.revision++;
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

function refuseUnlessPriceable(state: HouseState, instrument: string, price: Decimal): Rejection | undefined {
  if (state.securities.has(instrument)) {
    const detail = `${instrument} cannot be priced at ${price}.`;
    return big(price).gt(0)
      ? undefined
      : reject('price-out-of-range', 'SEC-46', detail, { instrument, price });
  }
  const line = lineListing(state, instrument);
  return line ? line.refusePrice(state, instrument, price) : notListed(instrument);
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
    const doubts = screenPrices(state, () => [
      ...underlyings.map(({ underlying, price }) => compareClose(state, underlying, price)),
      ...prices.map(({ instrument, price }) =>
        (state.securities.has(instrument) ? compareClose : compareSettlementPrice)(state, instrument, price),
      ),
    ]);
    return [PricesRecorded({ date, underlyings, prices }), ...doubts];
  },
});
