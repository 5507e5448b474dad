import { DoubtsEnded, fields, PRICE_SORTS, PricesDoubted } from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../view';

const STATUSES = ['doubted', 'replaced', 'accepted'] as const;

class DoubtedPriceItem {
  @Field(is.date) date!: IsoDate;
  @Field(fields.instrumentId, 'A series, a security or an underlying.') instrument!: string;
  @Field(is.oneOf(PRICE_SORTS)) sort!: (typeof PRICE_SORTS)[number];
  @Field(is.signedDecimal) price!: Decimal;
  @Field(is.signedDecimal, 'What it was compared with.') last!: Decimal;
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
  @Optional(is.text(200), 'The resolution that accepted it.') reference?: string;
}

export const doubtedPrices = defineView({
  name: 'doubted-prices',
  summary: 'Prices that moved unusually far. The day cannot close until each is replaced or accepted',
  item: DoubtedPriceItem,
  audience: 'markets',
  keyOf: ({ date, sort, instrument }) => `${date} ${sort} ${instrument}`,
  filterBy: ['date', 'status'],
  project: (on) => [
    on(PricesDoubted, (rows, { date, doubts }) => {
      for (const [sort, instrument, price, last] of doubts)
        rows.put({ date, instrument, sort, price, last, status: 'doubted' });
    }),
    on(DoubtsEnded, (rows, { date, doubts, outcome, reference }) => {
      for (const doubt of doubts) rows.patch(`${date} ${doubt}`, { status: outcome, reference });
    }),
  ],
});
