import { addDays, type Decimal, decimal, is, known, OWN_RULE } from '@seisan/kernel';
import { instrumentId } from '../../fields';
import { CURRENCIES } from '../books/chart';
import { askLines } from '../lines';
import { defineParameter } from '../parameters/parameter';
import { isBond } from '../securities/terms';
import type { HouseState } from '../state';
import { lineListing } from './instruments';
import type { Comparison } from './price-check';
import { closeOnOrBefore, closeToday, exchangeRateName, settlementPriceToday } from './prices';
import type { Band } from './state';

export const bandTable = is.dictionaryOf(instrumentId, is.decimalBetween('0', '10000'), 500);

const USUAL_BANDS = { equity: '30', bond: '5', convertible: '30', exchangeable: '30', currency: '8' };

const priceBands = defineParameter<Record<string, Decimal>>({
  name: 'price-bands',
  summary:
    "Percent by which a close may move in a day: by a security's or an exchange rate's name, by class, or by family",
  rule: OWN_RULE,
  source: 'seisan',
  type: bandTable,
  initial: USUAL_BANDS,
});

/** The entry for the first of the names that has one. */
export function percentFor(
  table: Readonly<Record<string, Decimal>>,
  names: readonly string[],
): Decimal | undefined {
  const name = names.find((each) => Object.hasOwn(table, each));
  return name === undefined ? undefined : table[name];
}

function bandOfClose(state: HouseState, id: string): Band | undefined {
  const security = state.securities.get(id);
  const isRate = CURRENCIES.some((currency) => exchangeRateName(currency) === id);
  if (!security && !isRate) return askLines(({ instruments }) => instruments?.bandOfUnderlying(state, id));
  const names = security ? [id, security.class, isBond(security) ? 'bond' : 'equity'] : [id, 'currency'];
  const percent = percentFor(priceBands.in(state), names) ?? percentFor(USUAL_BANDS, names);
  return { percent: known(percent, 'a band') };
}

export function compareClose(
  state: HouseState,
  instrument: string,
  price: Decimal,
  band = bandOfClose(state, instrument),
): Comparison {
  const last = closeOnOrBefore(state, instrument, addDays(state.day.businessDate, -1))?.price;
  const held = closeToday(state, instrument);
  return {
    instrument,
    sort: 'close',
    price,
    last,
    band,
    held: held === undefined ? undefined : decimal(held),
  };
}

export function compareSettlementPrice(state: HouseState, instrument: string, price: Decimal): Comparison {
  const today = settlementPriceToday(state, instrument);
  const last = today ? today.previous : state.marketData.settlementPrices.get(instrument)?.price;
  const band = lineListing(state, instrument)?.bandOf(state, instrument);
  return { instrument, sort: 'settlement', price, last: last ?? band?.firstFrom, band, held: today?.price };
}
