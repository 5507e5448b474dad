import { add, chunksOf, type Decimal, decimal, larger, roundUp, sumOf } from '@seisan/kernel';
import type { Preparation } from '../../../house/day/plans';
import {
  type Assessor,
  type MarginService,
  type RunContext,
  simulationOn,
  type SupposedTrade,
} from '../../../house/margin/margin-service';
import { SharedTotals } from '../../../house/margin/model/shared-totals';
import type { Simulation } from '../../../house/margin/model/simulation';
import { marginFor, type ServiceMargin } from '../../../house/margin/service-margin';
import { FUND_QUALIFICATIONS, type Qualification } from '../../../house/services';
import type { WithListed } from '../define';
import { type AwaitedLots, lotsAwaitingDelivery } from '../delivery/awaiting';
import { accountsWithNightTrades, type NightPosition, nightPositionsOf } from '../night/night-lots';
import { accountsWithPositions } from '../positions';
import { valueOf } from '../series';
import { isOption } from '../terms';
import { ClearedSeries } from './cleared-series';
import { largePositionAddOn } from './large-positions';
import { netLotsIn, netLotsOf } from './listed-lots';
import { ListingOrder, type NetLots } from './listing-order';
import { ListedTerms, listedTermsOf } from './model';
import type { Portfolio } from './portfolio';
import { portfolioRisk } from './portfolio-risk';
import { listedReview } from './review';
import { StandingPortfolios } from './standing-portfolio';

const NO_TRADES: readonly SupposedTrade[] = [];
const SERIES_PER_PREPARATION = 200;

/** The futures and options of some qualifications. */
class ListedAssessor implements Assessor {
  private readonly terms: ListedTerms;
  private readonly simulation: Simulation;
  private readonly series: ClearedSeries;
  private readonly awaited: ReadonlyMap<string, AwaitedLots[]>;
  private readonly order: ListingOrder;
  private shared?: SharedTotals;
  private last?: { account: string; trades: readonly SupposedTrade[]; portfolio: Portfolio };

  constructor(
    private readonly state: WithListed,
    private readonly run: RunContext,
    qualifications: readonly Qualification[],
    private readonly standing: StandingPortfolios,
  ) {
    this.terms = listedTermsOf(state);
    this.simulation = simulationOn(state, this.terms.model);
    this.series = new ClearedSeries(state, run.quotes, this.simulation, this.terms, qualifications);
    this.order = new ListingOrder(state);
    this.awaited = lotsAwaitingDelivery(state);
  }

  clears(instrument: string): boolean {
    return this.series.clears(instrument);
  }

  unpricedIn(account: string, trades: readonly SupposedTrade[]): readonly string[] {
    if (
      this.run.occasion !== 'what-if' &&
      trades.length === 0 &&
      this.nightOf(account).length === 0 &&
      !this.series.holdersOfUnpriced().has(account)
    )
      return [];
    return this.portfolioOf(account, trades).unpriced;
  }

  preparationsFor(accounts: readonly string[]): Preparation[] {
    const held = this.series.held();
    const shared =
      held.length > this.simulation.mostKept
        ? new SharedTotals(
            this.simulation,
            accounts,
            (account) => this.portfolioOf(account, NO_TRADES).holdings,
          )
        : undefined;
    this.shared = shared;
    const pricing = chunksOf(held, SERIES_PER_PREPARATION).map((instruments) => () => {
      const { holdings } = this.series.price(
        new Map(instruments.map((instrument) => [instrument, 1])),
        NO_TRADES,
      );
      (shared ?? this.simulation).prepare(holdings);
    });
    return [...pricing, ...(shared?.preparations() ?? [])];
  }

  marginOf(account: string, trades: readonly SupposedTrade[]): ServiceMargin | undefined {
    const { occasion } = this.run;
    const { hasPositions, holdings, products } = this.portfolioOf(account, trades);
    const unsettledLoss = occasion === 'intraday' ? this.unsettledLossOf(account) : undefined;
    if (!hasPositions && unsettledLoss === undefined) return undefined;
    const totals = trades.length === 0 ? this.shared?.of(account) : undefined;
    const risk = portfolioRisk(this.simulation, this.terms, totals ?? holdings, products);
    const margin = marginFor(risk, holdings, { unsettledLoss, brief: occasion === 'what-if' });
    const addOn = largePositionAddOn(this.state, this.run.quotes, products, margin);
    return addOn === '0' ? margin : { ...margin, addOn };
  }

  /** The cost of closing out. Margin counts what options are worth today, so the loss counts it too. */
  stressLossesOf(account: string): number[] {
    const { holdings } = this.portfolioOf(account, NO_TRADES);
    const value = holdings.reduce((sum, { units, unitValue = 0 }) => sum + units * unitValue, 0);
    return this.simulation.stressLossesOf(holdings).map((loss) => loss - value);
  }

  /** A close margins its own day's business. Any other run takes in the next day's trades as well. */
  private nightOf(account: string): NightPosition[] {
    return this.run.occasion === 'close' ? [] : nightPositionsOf(this.state, account);
  }

  /** The changes that this run makes to an account's positions, with or without the positions themselves. */
  private netOf(account: string, trades: readonly SupposedTrade[], withOwn: boolean): NetLots {
    const changes = [
      ...this.nightOf(account).map(({ series, long, short }) => [series.instrument, long - short] as const),
      ...Array.from(this.run.lotsTakenOver(account), ([instrument, lots]) => [instrument, -lots] as const),
      ...trades.map(({ instrument, units }) => [instrument, units] as const),
    ];
    if (withOwn && changes.length === 0) return this.order.netLotsOf(account);
    const net = withOwn ? netLotsOf(this.state, account) : new Map<string, number>();
    for (const [instrument, lots] of changes) net.set(instrument, (net.get(instrument) ?? 0) + lots);
    return net;
  }

  private portfolioOf(account: string, trades: readonly SupposedTrade[]): Portfolio {
    if (this.last?.account === account && this.last.trades === trades) return this.last.portfolio;
    const {
      state,
      simulation,
      terms,
      run: { occasion, quotes },
    } = this;
    const standing =
      occasion === 'what-if'
        ? this.standing.of(state, account, { quotes, simulation, terms }, (lots, onTopOf) =>
            this.series.price(lots, [], onTopOf),
          )
        : undefined;
    const idle = occasion !== 'what-if' && !this.series.listsAnything();
    const net = this.netOf(account, trades, standing === undefined && !idle);
    const onTopOf = standing && {
      products: standing.products,
      lotsIn: (instrument: string) => netLotsIn(state, account, instrument),
    };
    const portfolio = this.series.price(net, trades, onTopOf);
    if (standing?.hasPositions) {
      portfolio.hasPositions = true;
      portfolio.holdings.push(...standing.holdings);
    }
    for (const { id, series, price, lots } of this.awaited.get(account) ?? []) {
      this.series.addAwaited(portfolio, id, series, price, lots);
    }
    this.last = { account, trades, portfolio };
    return portfolio;
  }

  unmarkedLossOf(account: string): Big {
    const net = netLotsOf(this.state, account);
    const carried = new Map(this.state.listed.carriedValues.get(account));
    for (const { series, long, short, value } of this.nightOf(account)) {
      net.set(series.instrument, (net.get(series.instrument) ?? 0) + long - short);
      carried.set(series.instrument, add(carried.get(series.instrument) ?? '0', value));
    }
    const losses = [...new Set([...net.keys(), ...carried.keys()])].flatMap((instrument) => {
      const series = this.series.find(instrument);
      const lots = net.get(instrument) ?? 0;
      const price = lots === 0 ? '0' : this.run.quotes.quoteOf(instrument)?.price;
      if (!series || isOption(series) || price === undefined) return [];
      return valueOf(series, price, -lots).plus(carried.get(instrument) ?? 0);
    });
    return sumOf(losses);
  }

  /** What the account would pay if its futures were marked now. A gain is not yet its own, and counts for nothing. */
  private unsettledLossOf(account: string): Decimal | undefined {
    const loss = decimal(larger(roundUp(this.unmarkedLossOf(account)), 0));
    return loss === '0' ? undefined : loss;
  }
}

function listedService(name: 'listed' | 'commodity'): MarginService<WithListed> {
  const standing = new StandingPortfolios();
  return {
    name,
    services: FUND_QUALIFICATIONS[name],
    fund: name,
    review: listedReview,
    accountsIn: (state, occasion) => [
      ...accountsWithPositions(state),
      ...(occasion === 'close' ? [] : accountsWithNightTrades(state)),
      ...state.listed.carriedValues.keys(),
      ...lotsAwaitingDelivery(state).keys(),
    ],
    assessor: (state, run, only) =>
      only
        ? new ListedAssessor(state, run, [only], new StandingPortfolios())
        : new ListedAssessor(state, run, FUND_QUALIFICATIONS[name], standing),
  };
}

export const listedMargin = listedService('listed');

/** It has its own fund and its own order of losses (COM-20 to 27), so it offsets nothing else that is listed. */
export const commodityMargin = listedService('commodity');
