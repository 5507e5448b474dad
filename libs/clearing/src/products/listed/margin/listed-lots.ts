import { holdingsOf } from '../../../house/books/balances';
import { BOOKS } from '../../../house/books/chart';
import type { Exposure } from '../../../house/margin/model/exposure';
import type { Quotes } from '../../../house/margin/quotes';
import type { SettlementPrice } from '../../../house/market-data/state';
import type { WithListed } from '../define';
import { exposureOf, type RiskTerms, riskTermsOf } from '../exposures';
import { valueOf } from '../series';
import { isOption, type Series } from '../terms';

/** One lot of a series, as margin sees it. */
export interface Lot {
  readonly terms: RiskTerms;
  readonly exposure: Exposure;
  /** Yen, for an option. */
  readonly unitValue: number;
}

const remembered = new WeakMap<Series, Lot>();

function isSame(a: RiskTerms, b: RiskTerms): boolean {
  for (const field in b) if (a[field as keyof RiskTerms] !== b[field as keyof RiskTerms]) return false;
  return true;
}

/** The same object while its terms are the same, so that its scenarios are not worked out again. */
export function lotOf(series: Series, quote: SettlementPrice | undefined, quotes: Quotes): Lot | undefined {
  const terms = quote && riskTermsOf(series, quote, quotes);
  if (!terms) return undefined;
  const last = remembered.get(series);
  if (last && isSame(last.terms, terms)) return last;
  const unitValue = isOption(series) ? valueOf(series, quote.price, 1).toNumber() : 0;
  const lot = { terms, exposure: exposureOf(terms), unitValue };
  remembered.set(series, lot);
  return lot;
}

/** Long less short, by instrument; zero where they cancel. */
export function netLotsOf({ balances }: WithListed, account: string): Map<string, number> {
  const lots = new Map<string, number>();
  for (const book of [BOOKS.long, BOOKS.short]) {
    holdingsOf(balances, book, account).forEach((held, instrument) => {
      lots.set(instrument, (lots.get(instrument) ?? 0) + Number(held));
    });
  }
  return lots;
}
