import {
  big,
  compareText,
  type Decimal,
  decimal,
  type IsoDate,
  known,
  malformed,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { CURRENCIES, type Currency, YEN } from '../books/chart';
import type { HouseState } from '../state';
import type { Quote, SettlementPrice } from './state';

/** The most that a margin model can ask for. Older closes stay in the journal and the read models. */
export const CLOSES_KEPT = 2600;

function ifToday<T extends Quote>(state: HouseState, quote: T | undefined): T | undefined {
  return quote?.date === state.day.businessDate ? quote : undefined;
}

export function settlementPriceToday(state: HouseState, instrument: string): SettlementPrice | undefined {
  return ifToday(state, state.marketData.settlementPrices.get(instrument));
}

export function finalPriceToday(state: HouseState, underlying: string): Decimal | undefined {
  return ifToday(state, state.marketData.finalPrices.get(underlying))?.price;
}

export function closeToday(state: HouseState, underlying: string): number | undefined {
  const history = state.marketData.histories.get(underlying);
  return history?.dates.at(-1) === state.day.businessDate ? history.closes.at(-1) : undefined;
}

/** The latest close of an underlying or a security up to a date. It is exact to 15 digits. */
export function closeOnOrBefore(state: HouseState, id: string, date: IsoDate): Quote | undefined {
  const history = state.marketData.histories.get(id);
  const place = history?.dates.findLastIndex((held) => held <= date) ?? -1;
  const [held, close] = [history?.dates[place], history?.closes[place]];
  return held === undefined || close === undefined ? undefined : { date: held, price: decimal(close) };
}

/** The name of the history that holds yen for one unit of a currency. */
export function exchangeRateName(currency: Currency): string {
  return `${currency}${YEN}`;
}

const EXCHANGE_RATES = new Set(CURRENCIES.map(exchangeRateName));

/** Yen for one unit of a currency: the latest rate up to a date, and the day that it is from. */
export function yenRate(state: HouseState, currency: Currency, date: IsoDate): Quote | undefined {
  return currency === YEN ? { date, price: '1' } : closeOnOrBefore(state, exchangeRateName(currency), date);
}

/** Takes closes oldest first, and merges them in one pass. A close for a date already held replaces it. */
export function addCloses(state: HouseState, underlying: string, quotes: readonly Quote[]): void {
  const [first] = quotes;
  if (!first) return;
  const { histories } = state.marketData;
  const { dates = [], closes = [] } = histories.get(underlying) ?? {};
  const start = dates.findLastIndex((held) => held < first.date) + 1;
  const merged = new Map(dates.slice(start).map((date, place) => [date, closes[start + place] ?? NaN]));
  for (const { date, price } of quotes) merged.set(date, Number(price));
  const later = [...merged].sort(([a], [b]) => compareText(a, b)).slice(-CLOSES_KEPT);
  const oldest = Math.max(start + later.length - CLOSES_KEPT, 0);
  histories.set(underlying, {
    dates: dates.slice(oldest, start).concat(later.map(([date]) => date)),
    closes: closes.slice(oldest, start).concat(later.map(([, close]) => close)),
  });
}

export function addClose(state: HouseState, underlying: string, quote: Quote): void {
  addCloses(state, underlying, [quote]);
}

export function refuseIfAhead({ day: { businessDate } }: HouseState, date: IsoDate): Rejection | undefined {
  if (date <= businessDate) return undefined;
  const detail = `A close for ${date} would let margin see past the open day, ${businessDate}.`;
  return reject('close-in-the-future', OWN_RULE, detail, { date, businessDate });
}

/** Yields, fixings and commodities can go below zero. Securities and currencies cannot. */
export function refuseUnlessValidClose(
  state: HouseState,
  id: string,
  { date, price }: Quote,
): Rejection | undefined {
  if (!(state.securities.has(id) || EXCHANGE_RATES.has(id)) || big(price).gt(0)) return undefined;
  const detail = `${id} cannot be priced at ${price}, as it is for ${date}.`;
  return reject('price-out-of-range', 'SEC-46', detail, { instrument: id, date, price });
}

/** Two prices for one thing in one command leave it unclear which was meant. */
export function refuseIfRepeated(
  list: string,
  field: string,
  values: readonly string[],
): Rejection | undefined {
  const seen = new Set<string>();
  const index = values.findIndex((value) => seen.size === seen.add(value).size);
  if (index < 0) return undefined;
  return malformed([{ field: `${list}[${index}].${field}`, message: `repeats ${values[index] ?? ''}` }]);
}

/** Yen for one unit, at the latest rate. Nothing is cleared in a currency until there is one. */
export function yenPerUnit(state: HouseState, currency: Currency): Decimal {
  return known(yenRate(state, currency, state.day.businessDate), `a rate for ${currency}`).price;
}
