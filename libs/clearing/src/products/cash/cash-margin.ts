import {
  addToTotal,
  chunksOf,
  type Decimal,
  decimal,
  is,
  larger,
  multiply,
  negate,
  OWN_RULE,
  roundUp,
  type RunningTotal,
} from '@seisan/kernel';
import { YEN } from '../../house/books/chart';
import type { Preparation } from '../../house/day/plans';
import {
  type Assessor,
  type MarginService,
  type RunContext,
  simulationOn,
  type SupposedTrade,
} from '../../house/margin/margin-service';
import {
  type Exposure,
  linearExposure,
  type Outcomes,
  type RiskPosition,
} from '../../house/margin/model/exposure';
import { type MarginModel, marginModel } from '../../house/margin/model/margin-model';
import type { Simulation } from '../../house/margin/model/simulation';
import { marginFor, type ServiceMargin } from '../../house/margin/service-margin';
import { quantityAsQuoted } from '../../house/market-data/share-splits';
import { defineParameter } from '../../house/parameters/parameter';
import { isBond, marketValue, type Security } from '../../house/securities/terms';
import type { WithCash } from './define';
import { interestOn, routeOf } from './issues';
import { cashReview } from './review';
import { type Unsettled, unsettledByAccount } from './unsettled';

/** The third worst of 250 days is the loss that 99% of them stay within. */
const cashMarginModel = defineParameter<MarginModel>({
  name: 'cash-margin-model',
  summary: 'Historical simulation for unsettled cash trades',
  rule: OWN_RULE,
  source: 'seisan',
  type: marginModel,
  initial: {
    scenarios: 250,
    horizonDays: 1,
    worstScenarios: 3,
    measure: 'value-at-risk',
    withoutStress: true,
    scanRange: '12',
  },
});

const bondScanRange = defineParameter({
  name: 'bond-scan-range',
  summary:
    'Percent up and down for a bond, other than a convertible or exchangeable, with too little history',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.decimalBetween('0.1', '99'),
  initial: '3',
});

interface Portfolio {
  readonly holdings: RiskPosition[];
  /** Yen that settling it all at today's prices would lose. A gain counts for nothing. */
  readonly unsettledLoss: Decimal;
}

interface PricedIssue {
  readonly security: Security;
  /** Yen for one share, or one yen of face value. */
  readonly unitValue: Decimal;
  readonly exposure: Outcomes;
}

const ISSUES_PER_PREPARATION = 250;

class CashAssessor implements Assessor {
  private readonly simulation: Simulation;
  private readonly issues = new Map<string, PricedIssue>();
  private unsettled?: Map<string, Unsettled[]>;

  constructor(
    private readonly state: WithCash,
    private readonly run: RunContext,
  ) {
    this.simulation = simulationOn(state, cashMarginModel.in(state));
  }

  clears(instrument: string): boolean {
    const security = this.state.securities.get(instrument);
    return security !== undefined && routeOf(security) !== undefined;
  }

  unpricedIn(account: string, trades: readonly SupposedTrade[]): readonly string[] {
    const unpriced: string[] = [];
    const check = (asset: string): unknown =>
      asset !== YEN && !this.issueOf(asset, trades) && unpriced.push(asset);
    for (const { amounts } of this.unsettledByAccount().get(account) ?? [])
      for (const asset of amounts.keys()) check(asset);
    for (const { instrument } of trades) check(instrument);
    return unpriced;
  }

  preparationsFor(): Preparation[] {
    if (this.unsettledByAccount().size === 0) return [];
    return chunksOf([...this.state.securities.keys()], ISSUES_PER_PREPARATION).map((instruments) => () => {
      this.simulation.prepare(instruments.flatMap((instrument) => this.issueOf(instrument, []) ?? []));
    });
  }

  marginOf(account: string, trades: readonly SupposedTrade[]): ServiceMargin | undefined {
    const portfolio = this.portfolioOf(account, trades);
    if (!portfolio) return undefined;
    const { holdings, unsettledLoss } = portfolio;
    return marginFor(this.simulation.riskOf(holdings), holdings, {
      unsettledLoss,
      brief: this.run.occasion === 'what-if',
    });
  }

  stressLossesOf(account: string): number[] {
    const { holdings = [], unsettledLoss = '0' } = this.portfolioOf(account, []) ?? {};
    return this.simulation.stressLossesOf(holdings).map((loss) => loss + Number(unsettledLoss));
  }

  private unsettledByAccount(): ReadonlyMap<string, readonly Unsettled[]> {
    return (this.unsettled ??= unsettledByAccount(this.state));
  }

  private exposureOf(security: Security, level: number): Exposure {
    const followsShares =
      !isBond(security) || security.class === 'convertible' || security.class === 'exchangeable';
    const scanRange = followsShares ? undefined : (level * Number(bondScanRange.in(this.state))) / 100;
    const factor = { factor: security.instrument, movesBy: 'log-return', level, scanRange } as const;
    return linearExposure(factor, marketValue(security, 1, 1).toNumber());
  }

  /** An issue that has never had a price is taken at that of a supposed trade in it. */
  private issueOf(instrument: string, trades: readonly SupposedTrade[]): PricedIssue | undefined {
    const found = this.issues.get(instrument);
    if (found) return found;
    const security = this.state.securities.get(instrument);
    const price =
      this.run.quotes.levelOf(instrument) ??
      trades.findLast((trade) => trade.instrument === instrument)?.price;
    if (!security || price === undefined) return undefined;
    const unitValue = decimal(marketValue(security, price, 1));
    const exposure = this.simulation.revaluationOf(this.exposureOf(security, Number(price)));
    const issue = { security, unitValue, exposure };
    this.issues.set(instrument, issue);
    return issue;
  }

  private portfolioOf(account: string, trades: readonly SupposedTrade[]): Portfolio | undefined {
    const unsettled = this.unsettledByAccount().get(account) ?? [];
    if (unsettled.length === 0 && trades.length === 0) return undefined;

    const net = new Map<PricedIssue, number>();
    const count = (instrument: string, quantity: number): PricedIssue | undefined => {
      const issue = this.issueOf(instrument, trades);
      if (issue) net.set(issue, (net.get(issue) ?? 0) + quantity);
      return issue;
    };
    let value: RunningTotal = 0;
    for (const { settlementDate, amounts } of unsettled) {
      value = addToTotal(value, amounts.get(YEN) ?? '0');
      amounts.forEach((amount, asset) => {
        if (asset === YEN) return;
        const held = Number(amount);
        const quantity = quantityAsQuoted(this.state, asset, settlementDate, held);
        const issue = count(asset, quantity);
        if (!issue) return;
        value = addToTotal(value, multiply(issue.unitValue, quantity === held ? amount : decimal(quantity)));
        if (issue.security.coupon === undefined) return;
        value = addToTotal(value, decimal(interestOn(this.state, issue.security, quantity, settlementDate)));
      });
    }
    for (const { instrument, units } of trades) count(instrument, units);

    const holdings: RiskPosition[] = [];
    net.forEach((units, { security, exposure }) => {
      if (units !== 0) holdings.push({ position: security.instrument, exposure, units });
    });
    return { holdings, unsettledLoss: decimal(larger(roundUp(negate(decimal(value))), 0)) };
  }
}

export const cashMargin: MarginService<WithCash> = {
  name: 'cash',
  services: ['cash'],
  review: cashReview,
  accountsIn: (state) => unsettledByAccount(state).keys(),
  assessor: (state, run) => new CashAssessor(state, run),
};
