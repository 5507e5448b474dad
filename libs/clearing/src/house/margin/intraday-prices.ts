import { type Context, type IsoDate, isRejection, type Rejection } from '@seisan/kernel';
import { defineCommand, defineEvent } from '../define';
import { recordPrices } from '../market-data/record-prices';
import type { HouseState } from '../state';
import type { GivenPrices } from './quotes';
import { noIntradayPrices } from './state';

export const IntradayPricesRecorded = defineEvent<Required<GivenPrices> & { readonly date: IsoDate }>({
  type: 'IntradayPricesRecorded',
  summary: 'Prices were recorded for intraday margin.',
  audience: 'public',
  evolve({ marketData, margin }, { date, underlyings, prices }) {
    marketData.revision++;
    if (margin.intraday.date !== date) margin.intraday = noIntradayPrices(date);
    for (const { underlying, price } of underlyings) margin.intraday.levels.set(underlying, price);
    for (const { instrument, ...quote } of prices) margin.intraday.quotes.set(instrument, { date, ...quote });
  },
});

/** A price that margin is to use must be one that could be recorded as the day's. */
export function refuseUnlessRecordable(
  state: HouseState,
  { date = state.day.businessDate, underlyings = [], prices = [] }: GivenPrices & { readonly date?: IsoDate },
  { now, caller }: Pick<Context, 'now' | 'caller'>,
): Rejection | undefined {
  const body = { date, underlyings: [...underlyings], prices: [...prices] };
  const decision = recordPrices.decide(state, body, { now, caller, position: 0, recalled: undefined });
  return isRejection(decision) ? decision : undefined;
}

export const recordIntradayPrices = defineCommand({
  name: 'record-intraday-prices',
  summary:
    "Record prices for today's intraday margin and what-ifs; they become neither settlement prices nor history",
  body: recordPrices.body,
  roles: ['market'],
  decide: (state, { date, underlyings = [], prices = [] }, context) =>
    refuseUnlessRecordable(state, { date, underlyings, prices }, context) ?? [
      IntradayPricesRecorded({ date, underlyings, prices }),
    ],
});
