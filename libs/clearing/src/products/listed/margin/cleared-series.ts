import { ownersIn } from '../../../house/books/balances';
import { BOOKS } from '../../../house/books/chart';
import type { SupposedTrade } from '../../../house/margin/margin-service';
import type { RiskPosition } from '../../../house/margin/model/exposure';
import type { Simulation } from '../../../house/margin/model/simulation';
import type { Quotes } from '../../../house/margin/quotes';
import type { Qualification } from '../../../house/services';
import type { WithListed } from '../define';
import { riskTermsOf } from '../exposures';
import { holdersIn } from '../positions';
import { PRODUCTS, type Series } from '../terms';
import { lotOf } from './listed-lots';
import type { Portfolio } from './standing-portfolio';

type Pricing = Pick<RiskPosition, 'exposure' | 'unitValue'> | 'unpriced' | 'not-cleared';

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
      return !quote || !riskTermsOf(series, quote, quotes);
    };
    return (this.unpricedHolders ??= new Set([...holdersIn(this.state, isUnpriced).values()].flat()));
  }

  /** Nothing if there are more than so many. Every series with a short position has a long one. */
  held(most: number): string[] | undefined {
    const held = new Set<string>();
    for (const longs of this.listsAnything() ? ownersIn(this.state.balances, BOOKS.long).values() : []) {
      for (const instrument of longs.keys())
        if (!held.has(instrument) && this.clears(instrument)) held.add(instrument);
      if (held.size > most) return undefined;
    }
    return [...held];
  }

  /** A series that has never had a price is taken at that of a supposed trade in it. */
  private findLot(instrument: string, trades: readonly SupposedTrade[]): Pricing {
    const series = this.find(instrument);
    if (!series) return 'not-cleared';
    const { quotes } = this;
    if (quotes.isLeftBehind(instrument, series.underlying)) return 'unpriced';
    const quote = quotes.quoteOf(instrument);
    const price = quote ? undefined : trades.find((trade) => trade.instrument === instrument)?.price;
    const lot = lotOf(series, price ? { date: this.state.day.businessDate, price } : quote, quotes);
    return lot
      ? { exposure: this.simulation.revaluationOf(lot.exposure), unitValue: lot.unitValue }
      : 'unpriced';
  }

  price(net: ReadonlyMap<string, number>, trades: readonly SupposedTrade[]): Portfolio {
    const portfolio: Portfolio = { hasPositions: false, holdings: [], unpriced: [] };
    net.forEach((units, position) => {
      if (units === 0) {
        portfolio.hasPositions ||= this.clears(position);
        return;
      }
      let lot = this.lots.get(position);
      if (!lot) this.lots.set(position, (lot = this.findLot(position, trades)));
      if (lot === 'not-cleared') return;
      portfolio.hasPositions = true;
      if (lot === 'unpriced') portfolio.unpriced.push(position);
      else portfolio.holdings.push({ position, exposure: lot.exposure, units, unitValue: lot.unitValue });
    });
    return portfolio;
  }

  /** Asked by runs over every account, which can then pass by a service that lists nothing. */
  listsAnything(): boolean {
    return (this.listing ??= [...this.state.listed.series.keys()].some((each) => this.clears(each)));
  }
}
