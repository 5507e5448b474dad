import { big, type Decimal, decimal, Field, is, type IsoDate, malformed } from '@seisan/kernel';
import { underlyingId } from '../../fields';
import { refuseUnlessOpenDay } from '../../house/day/business-days';
import { screenPrices } from '../../house/market-data/price-check';
import { defineCommand, defineEvent } from './define';
import { compareFinalPrice } from './price-bands';
import { productOf } from './series';
import type { Series } from './terms';

class RecordFinalPrice {
  @Field(underlyingId)
  underlying!: string;

  @Field(is.date, 'The open business day: the one after the last trading day.')
  date!: IsoDate;

  @Field(is.signedDecimal, "The special quotation. Only a commodity's can be zero or less.")
  price!: Decimal;
}

export const FinalPriceRecorded = defineEvent<RecordFinalPrice>({
  type: 'FinalPriceRecorded',
  summary: 'The price at which expiring series settle was recorded.',
  audience: 'public',
  subjects: ({ underlying }) => [`underlying:${underlying}`],
  evolve({ marketData }, { underlying, date, price }) {
    marketData.finalPrices.set(underlying, { date, price });
  },
});

export const recordFinalPrice = defineCommand({
  name: 'record-final-price',
  summary: "Record the price at which today's expiring series settle; it can be corrected until the close",
  body: RecordFinalPrice,
  roles: ['market'],
  decide(state, { underlying, date, price }) {
    const allowsIt = (series: Series): boolean =>
      series.underlying === underlying && productOf(series).signedPrice === true;
    if (big(price).lte(0) && ![...state.listed.series.values()].some(allowsIt)) {
      return malformed([{ field: 'price', message: 'must be above zero, except for a commodity' }]);
    }
    return (
      refuseUnlessOpenDay(state, date) ?? [
        FinalPriceRecorded({ underlying, date, price: decimal(price) }),
        ...screenPrices(state, () => [compareFinalPrice(state, underlying, price)]),
      ]
    );
  },
});
