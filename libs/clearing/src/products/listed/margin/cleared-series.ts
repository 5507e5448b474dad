import { type Decimal, sharedName } from '@seisan/kernel';
import { ownersIn } from '../../../house/books/balances';
import { BOOKS } from '../../../house/books/chart';
import type { SupposedTrade } from '../../../house/margin/margin-service';
import type { Simulation } from '../../../house/margin/model/simulation';
import type { Quotes } from '../../../house/margin/quotes';
import type { SettlementPrice } from '../../../house/market-data/state';
import type { Qualification } from '../../../house/services';
import type { WithListed } from '../define';
import { riskTermsOf } from '../exposures';
import { holdersIn } from '../positions';
import { PRODUCTS, type Series } from '../terms';
import { lotOf, type PricedLot, pricedLot } from './listed-lots';
import type { NetLots } from './listing-order';
import { ListedTerms } from './model';
import type { Base, Portfolio } from './portfolio';
import { ProductSums } from './product-sums';

type Pricing = PricedLot | 'unpriced' | 'not-cleared';

/** The series of some qualifications, each priced once for a run. */
export class ClearedSeries {
  /** By instrument. */
  private readonly lots = new Map<string, Pricing>();
  private listing?: boolean;
  private unpricedHolders?: ReadonlySet<string>;

  constructor(
    private readonly state: WithListed,
    private readonly quotes: Quotes,
    private readonly simulation: Simulation,
    private readonly terms: ListedTerms,
    private readonly qualifications: readonly Qualification[],
  ) {}

  includes({ kind }: Series): boolean {
    return this.qualifications.includes(PRODUCTS[kind].qualification);
  }

  clears(instrument: string): boolean {
    return this.find(instrument) !== undefined;
  }

  find(instrument: string): Series | undefined {
    const series = this.state.listed.series.get(instrument);
    return series && this.includes(series) ? series : undefined;
  }

  /** Asked by runs over every account, so that they need not price each one's positions to find none. */
  holdersOfUnpriced(): ReadonlySet<string> {
    const { quotes } = this;
    const isUnpriced = (series: Series): boolean => {
      const { instrument, underlying } = series;
      if (!this.clears(instrument)) return false;
      const quote = quotes.isLeftBehind(instrument, underlying) ? undefined : quotes.quoteOf(instrument);
      return !quote || !riskTermsOf(this.state, series, quote, quotes);
    };
    return (this.unpricedHolders ??= new Set([...holdersIn(this.state, isUnpriced).values()].flat()));
  }

  /** In the order of their listing. Every series with a short position has a long one. */
  held(): string[] {
    if (!this.listsAnything()) return [];
    const held = new Set<string>();
    for (const longs of ownersIn(this.state.balances, BOOKS.long).values())
      for (const instrument of longs.keys()) held.add(instrument);
    return [...this.state.listed.series.keys()]
      .filter((each) => held.has(each) && this.clears(each))
      .map(sharedName);
  }

  /** A series that has never had a price is taken at that of a supposed trade in it. */
  private findLot(instrument: string, trades: readonly SupposedTrade[]): Pricing {
    const series = this.find(instrument);
    if (!series) return 'not-cleared';
    const { quotes } = this;
    if (quotes.isLeftBehind(instrument, series.underlying)) return 'unpriced';
    const quote = quotes.quoteOf(instrument);
    const price = quote ? undefined : trades.find((trade) => trade.instrument === instrument)?.price;
    return this.priced(series, price ? { date: this.state.day.businessDate, price } : quote) ?? 'unpriced';
  }

  private priced(series: Series, quote: SettlementPrice | undefined): PricedLot | undefined {
    const terms = quote && riskTermsOf(this.state, series, quote, this.quotes);
    return terms && pricedLot(lotOf(series, terms, this.terms), this.simulation);
  }

  /** Lots that await delivery are margined as the future that they came from. */
  addAwaited(portfolio: Portfolio, position: string, series: Series, price: Decimal, units: number): void {
    const lot = this.includes(series) && this.priced(series, { date: this.state.day.businessDate, price });
    if (!lot) return;
    portfolio.hasPositions = true;
    portfolio.holdings.push({ position, exposure: lot.outcomes, units, scan: lot.scan });
    portfolio.products.add(lot, 0, units);
  }

  price(net: NetLots, trades: readonly SupposedTrade[], base?: Base): Portfolio {
    const products = new ProductSums(base?.products);
    const portfolio: Portfolio = { hasPositions: false, holdings: [], products, unpriced: [] };
    net.forEach((units, position) => {
      if (units === 0) {
        portfolio.hasPositions ||= this.clears(position);
        return;
      }
      let lot = this.lots.get(position);
      if (!lot) this.lots.set(position, (lot = this.findLot(position, trades)));
      if (lot === 'not-cleared') return;
      portfolio.hasPositions = true;
      if (lot === 'unpriced') {
        portfolio.unpriced.push(position);
        return;
      }
      const { outcomes: exposure, unitValue, scan } = lot;
      portfolio.holdings.push({ position, exposure, units, unitValue, scan });
      products.add(lot, base?.lotsIn(position) ?? 0, units);
    });
    return portfolio;
  }

  /** Asked by runs over every account, which can then pass by a service that lists nothing. */
  listsAnything(): boolean {
    return (this.listing ??= [...this.state.listed.series.keys()].some((each) => this.clears(each)));
  }
}
