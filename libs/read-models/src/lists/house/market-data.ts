import {
  CalendarDifference,
  ExchangeClose,
  ExchangeClosesRecorded,
  ExchangeVolume,
  ExchangeVolumesRecorded,
  fields,
  halfYear,
  HistoriesGrown,
  HistoryRecorded,
  HolidaysRecorded,
  PricesRecorded,
  SeriesPrice,
} from '@seisan/clearing';
import { Field, is, type IsoDate } from '@seisan/kernel';
import { defineView } from '../../view';
import { byUnderlyingAndDate } from './underlying-price';

class PriceItem extends SeriesPrice {
  @Field(is.date) date!: IsoDate;
}

export const prices = defineView({
  name: 'prices',
  summary: 'Settlement prices',
  item: PriceItem,
  audience: 'public',
  keyOf: ({ date, instrument }) => `${date} ${instrument}`,
  filterBy: ['date', 'instrument'],
  project: (on) => [
    on(PricesRecorded, (rows, { date, prices: recorded }) => {
      for (const price of recorded) rows.put({ date, ...price });
    }),
  ],
});

export const priceHistory = defineView({
  name: 'price-history',
  summary: 'Daily closes of underlyings',
  ...byUnderlyingAndDate,
  project: (on) => [
    on(HistoryRecorded, (rows, { underlying, closes }) => {
      for (const close of closes) rows.put({ underlying, ...close });
    }),
    on(HistoriesGrown, (rows, { date, closes }) => {
      for (const [underlying, price] of Object.entries(closes)) rows.put({ underlying, date, price });
    }),
    on(PricesRecorded, (rows, { date, underlyings }) => {
      for (const { underlying, price } of underlyings) rows.put({ underlying, date, price });
    }),
  ],
});

class ExchangeCloseItem extends ExchangeClose {
  @Field(fields.marketId) market!: string;
  @Field(is.date) date!: IsoDate;
}

export const exchangeCloses = defineView({
  name: 'exchange-closes',
  summary: "Each exchange's closes of issues that are listed on several",
  item: ExchangeCloseItem,
  audience: 'public',
  keyOf: ({ instrument, date, market }) => `${instrument} ${date} ${market}`,
  filterBy: ['instrument', 'date', 'market'],
  project: (on) => [
    on(ExchangeClosesRecorded, (rows, { market, date, closes }) => {
      for (const close of closes) rows.put({ market, date, ...close });
    }),
  ],
});

class ExchangeVolumeItem extends ExchangeVolume {
  @Field(fields.marketId) market!: string;
  @Field(halfYear) halfYear!: string;
}

export const exchangeVolumes = defineView({
  name: 'exchange-volumes',
  summary: "Each exchange's half-yearly volumes of issues that are listed on several",
  item: ExchangeVolumeItem,
  audience: 'public',
  keyOf: (item) => `${item.instrument} ${item.halfYear} ${item.market}`,
  filterBy: ['instrument', 'halfYear', 'market'],
  project: (on) => [
    on(ExchangeVolumesRecorded, (rows, { volumes, ...source }) => {
      for (const volume of volumes) rows.put({ ...source, ...volume });
    }),
  ],
});

export const calendarChanges = defineView({
  name: 'calendar-changes',
  summary: 'Days that the published holidays have opened or closed',
  item: CalendarDifference,
  audience: 'public',
  keyOf: ({ date }) => date,
  project: (on) => [
    on(HolidaysRecorded, (rows, { changed }) => {
      for (const day of changed) rows.put(day);
    }),
  ],
});
