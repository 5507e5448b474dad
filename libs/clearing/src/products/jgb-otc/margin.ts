import { type Decimal, decimal, entryOf, larger, OWN_RULE } from '@seisan/kernel';
import {
  type Assessor,
  type MarginService,
  type Review,
  type RunContext,
  simulationOn,
} from '../../house/margin/margin-service';
import { type Exposure, linearExposure, type RiskPosition } from '../../house/margin/model/exposure';
import { type MarginModel, marginModel } from '../../house/margin/model/margin-model';
import type { Simulation } from '../../house/margin/model/simulation';
import { marginFor, type ServiceMargin } from '../../house/margin/service-margin';
import { defineParameter } from '../../house/parameters/parameter';
import type { OpenInstruction } from '../../house/settlement/state';
import type { WithJgbOtc } from './define';
import { isIssueLeg, type Leg, legsByAccount } from './legs';
import { JGB_OTC } from './state';
import { deliveriesUnderWay, legLeftIn } from './unsettled';
import { latestPrices, type PriceOf, valueOfLegs, variationPaidBy } from './valuation';

const jgbOtcMarginModel = defineParameter<MarginModel>({
  name: 'jgb-otc-margin-model',
  summary: 'Historical simulation for OTC JGBs',
  rule: OWN_RULE,
  source: 'seisan',
  type: marginModel,
  initial: { scenarios: 1250, horizonDays: 3, worstScenarios: 31, decay: '0.94', scanRange: '3' },
});

/** The price risk of obligations, each issue netted over its settlement days. */
export class BondRisk {
  readonly simulation: Simulation;
  private readonly exposures = new Map<string, Exposure>();

  constructor(
    state: WithJgbOtc,
    private readonly priceOf: PriceOf = latestPrices(state),
  ) {
    this.simulation = simulationOn(state, jgbOtcMarginModel.in(state));
  }

  holdingsIn(legs: readonly Leg[]): RiskPosition[] {
    const faces = new Map<string, number>();
    for (const { asset, amount } of legs.filter(isIssueLeg))
      faces.set(asset, (faces.get(asset) ?? 0) + Number(amount));
    return [...faces]
      .filter(([, units]) => units !== 0)
      .map(([position, units]) => ({ position, units, exposure: this.exposureTo(position) }));
  }

  /** Yen. */
  of(legs: readonly Leg[]): Decimal {
    return this.simulation.riskOf(this.holdingsIn(legs)).amount;
  }

  private exposureTo(factor: string): Exposure {
    return entryOf(this.exposures, factor, () =>
      linearExposure({ factor, movesBy: 'log-return', level: Number(this.priceOf(factor)) }, 0.01),
    );
  }
}

interface Portfolio {
  readonly holdings: RiskPosition[];
  readonly unsettledLoss: Decimal;
}

class JgbOtcAssessor implements Assessor {
  private readonly priceOf: PriceOf;
  private readonly risk: BondRisk;
  private legs?: Map<string, Leg[]>;
  private deliveries?: Map<string, OpenInstruction[]>;

  constructor(
    private readonly state: WithJgbOtc,
    private readonly run: RunContext,
  ) {
    this.priceOf = (instrument) => run.quotes.levelOf(instrument) ?? latestPrices(state)(instrument);
    this.risk = new BondRisk(state, this.priceOf);
  }

  marginOf(account: string): ServiceMargin | undefined {
    const portfolio = this.portfolioOf(account);
    if (!portfolio) return undefined;
    const { holdings, unsettledLoss } = portfolio;
    const brief = this.run.occasion === 'what-if';
    return marginFor(this.risk.simulation.riskOf(holdings), holdings, { unsettledLoss, brief });
  }

  stressLossesOf(account: string): number[] {
    const { holdings = [], unsettledLoss = '0' } = this.portfolioOf(account) ?? {};
    return this.risk.simulation.stressLossesOf(holdings).map((loss) => loss + Number(unsettledLoss));
  }

  /** A repo's start hedges its end only until it settles, so the riskier of before and after is taken. */
  private portfolioOf(account: string): Portfolio | undefined {
    const { state, risk } = this;
    const later = (this.legs ??= legsByAccount(state)).get(account) ?? [];
    const underWay = (this.deliveries ??= deliveriesUnderWay(state)).get(account) ?? [];
    const all = [...later, ...underWay.map(legLeftIn)];
    if (all.length === 0) return undefined;
    const unpaid = valueOfLegs(state, all, this.priceOf).plus(variationPaidBy(state, account));
    const riskier = underWay.length > 0 && Number(risk.of(later)) > Number(risk.of(all)) ? later : all;
    return { holdings: risk.holdingsIn(riskier), unsettledLoss: decimal(larger(unpaid.neg(), 0)) };
  }
}

/** The legs as they stood are marked again, against the variation margin that had been paid on them. */
const review: Review<WithJgbOtc, { readonly legs: readonly Leg[]; readonly paid: Decimal }> = {
  note(state) {
    const [later, underWay] = [legsByAccount(state), deliveriesUnderWay(state)];
    return new Map(
      Array.from(new Set([...later.keys(), ...underWay.keys()]), (account) => {
        const legs = [...(later.get(account) ?? []), ...(underWay.get(account) ?? []).map(legLeftIn)];
        return [account, { legs, paid: variationPaidBy(state, account) }];
      }),
    );
  },
  costs: (state) => ({ of: ({ legs, paid }) => valueOfLegs(state, legs).plus(paid).neg() }),
};

export const jgbOtcMargin: MarginService<WithJgbOtc> = {
  name: JGB_OTC,
  services: [JGB_OTC],
  fund: JGB_OTC,
  review,
  accountsIn: (state) => [...legsByAccount(state).keys(), ...deliveriesUnderWay(state).keys()],
  assessor: (state, run) => new JgbOtcAssessor(state, run),
};
