import { type Decimal, decimal, entryOf, type IsoDate, known, larger, roundUp } from '@seisan/kernel';
import { addWeightedSum } from '@seisan/pricing';
import type { Outcomes, RiskPosition } from './exposure';
import { Fallback } from './fallback';
import { lengthOf, MAX_BYTES_KEPT, profitIn, Revaluation } from './revaluation';
import { Scenarios } from './scenarios';
import { type ScenarioLoss, type Tail, worstOfFew, worstOfPast, worstOfScan } from './tails';

export const METHODS = ['historical-simulation', 'scan-range', 'mixed'] as const;
export type Method = (typeof METHODS)[number];

export interface Risk<Held extends RiskPosition = RiskPosition> {
  /** Yen, before the value of options is deducted. */
  readonly amount: Decimal;
  readonly method: Method;
  /** The factors that had too little history, and were moved through the scan range instead. */
  readonly scanned: readonly string[];
  /** The factors whose history has a break, or ends long ago. No move is taken across a break. */
  readonly gaps: readonly string[];
  readonly worstScenarios: readonly ScenarioLoss[];
  /** The part of `amount` that is due to one of the holdings, in yen and not rounded. */
  shareOf(holding: Held): number;
  /** The parts of `amount` that are due to no one holding, in yen and not rounded. */
  readonly charges?: readonly { readonly charge: string; readonly amount: number }[];
  readonly fallbacks?: readonly Fallback[];
}

/** Where a model's floats become money: noise below a ten-thousandth of a yen goes, then it is rounded up. */
export function toYen(loss: number): Decimal {
  return decimal(larger(roundUp(loss.toFixed(4)), 0));
}

export function methodOf(simulated: boolean, scanned: boolean): Method {
  if (!scanned) return 'historical-simulation';
  return simulated ? 'mixed' : 'scan-range';
}

/** Gives the sum of `units × profits`, for outcomes of one layout. */
export type Adder = (outcomes: readonly Outcomes[], units: readonly number[]) => Float64Array;

/** So that a large portfolio does not need all its revaluations in memory at once. */
const ADDED_AT_ONCE = 64;

const addNow: Adder = (outcomes, units) => {
  const total = new Float64Array(lengthOf(known(outcomes[0], 'a holding')));
  for (let from = 0; from < outcomes.length; from += ADDED_AT_ONCE) {
    const vectors = outcomes.slice(from, from + ADDED_AT_ONCE).map(({ profits }) => profits);
    addWeightedSum(total, vectors, units.slice(from, from + ADDED_AT_ONCE));
  }
  return total;
};

interface Group {
  readonly first: Outcomes;
  readonly factors: Set<string>;
  readonly outcomes: Outcomes[];
  readonly units: number[];
}

/** One margin run under one model. Each exposure is revalued once, however many accounts hold it. */
export class Simulation extends Scenarios {
  private readonly layoutNumbers = new Map<string, number>();
  private readonly sharedDates = new Map<string, readonly IsoDate[]>();

  riskOf(holdings: readonly RiskPosition[]): Risk {
    const totals = this.totalsByLayout(holdings);
    const simulated = totals.filter(({ dates }) => dates);
    const scanned = totals.filter(({ dates }) => !dates);

    const past = this.tailOfPast(simulated);
    // Without history nothing is known of how two factors move together, so scans offset nothing.
    const scans = new Map(
      scanned.map((total) => {
        const [scan, few] = [worstOfScan(total), worstOfFew(this.model, total)];
        return [total.layout, few && few.loss > scan.loss ? few : scan];
      }),
    );
    const tails = [...(past ? [past] : []), ...scans.values()];
    const tailOf = ({ dates, layout }: Outcomes): Tail | undefined => (dates ? past : scans.get(layout));
    return {
      amount: toYen(tails.reduce((sum, { loss }) => sum + Math.max(loss, 0), 0)),
      method: methodOf(simulated.length > 0, scanned.length > 0),
      scanned: [...new Set(scanned.flatMap(({ factors }) => factors))].sort(),
      gaps: this.gapsIn(totals),
      worstScenarios: tails.flatMap(({ scenarios }) => scenarios),
      shareOf: (holding) => {
        const outcomes = this.outcomesIn(holding);
        const tail = tailOf(outcomes);
        return tail && tail.loss > 0 ? holding.units * tail.lossOf(outcomes) : 0;
      },
    };
  }

  /** Of totals that all have enough history. */
  tailOfPast(simulated: readonly Outcomes[]): Tail | undefined {
    return simulated.length > 0 ? worstOfPast(this, simulated, this.datesOf(simulated)) : undefined;
  }

  gapsIn(totals: readonly Outcomes[]): string[] {
    return [...new Set(totals.flatMap(({ factors }) => factors))].filter((id) => this.hasGap(id)).sort();
  }

  /** How many exposures can stay revalued all at once, with room left for other services'. */
  get mostKept(): number {
    const { scenarios, decay, onlyScaled } = this.model;
    const length = scenarios * (decay && !onlyScaled ? 2 : 1) + this.market.stressScenarios.length;
    return Math.floor((MAX_BYTES_KEPT * 0.75) / (length * Float64Array.BYTES_PER_ELEMENT));
  }

  /** Revalues exposures now, so that the first account to hold them need not. */
  prepare(held: readonly Pick<RiskPosition, 'exposure'>[]): void {
    for (const outcomes of held.map((each) => this.outcomesIn(each))) {
      if (outcomes instanceof Revaluation) outcomes.whole();
    }
  }

  /** A few holdings with the same risk and value as all of these. */
  condense(holdings: readonly RiskPosition[], add?: Adder): RiskPosition[] {
    const value = holdings.reduce((sum, { units, unitValue = 0 }) => sum + units * unitValue, 0);
    return this.totalsByLayout(holdings, add).map((exposure, place) => ({
      position: '(all)',
      exposure,
      units: 1,
      unitValue: place === 0 ? value : 0,
    }));
  }

  /** Yen lost in each registered stress scenario, in their order; negative for a gain. */
  stressLossesOf(holdings: readonly RiskPosition[]): number[] {
    const losses = new Float64Array(this.market.stressScenarios.length);
    for (const holding of holdings) {
      const outcomes = this.outcomesIn(holding);
      const first = lengthOf(outcomes) - losses.length;
      for (let place = 0; place < losses.length; place++) {
        losses[place] = (losses[place] ?? 0) - holding.units * profitIn(outcomes, first + place);
      }
    }
    return [...losses];
  }

  outcomesIn({ exposure }: Pick<RiskPosition, 'exposure'>): Outcomes {
    return 'profits' in exposure ? exposure : this.revaluationOf(exposure);
  }

  /** Holdings added up, where they have the same scenarios. */
  totalsByLayout(holdings: readonly RiskPosition[], add = addNow): Outcomes[] {
    const groups = new Map<string, Group>();
    let group: Group | undefined;
    for (const holding of holdings) {
      const outcomes = this.outcomesIn(holding);
      if (group?.first.layout !== outcomes.layout) {
        group = entryOf(groups, outcomes.layout, () => ({
          first: outcomes,
          factors: new Set(),
          outcomes: [],
          units: [],
        }));
      }
      group.outcomes.push(outcomes);
      group.units.push(holding.units);
      for (const factor of outcomes.factors) group.factors.add(factor);
    }
    return Array.from(
      groups.values(),
      ({ first: { dates, fewDates, layout }, factors, outcomes, units }) => ({
        factors: [...factors],
        dates,
        fewDates,
        layout,
        profits: add(outcomes, units),
      }),
    );
  }

  private datesOf(totals: readonly Outcomes[]): readonly IsoDate[] {
    if (totals.length === 1) return totals[0]?.dates ?? [];
    const numbers = totals.map(({ layout }) =>
      entryOf(this.layoutNumbers, layout, () => this.layoutNumbers.size),
    );
    return entryOf(this.sharedDates, numbers.sort((a, b) => a - b).join(), () =>
      [...new Set(totals.flatMap(({ dates }) => dates ?? []))].sort(),
    );
  }
}
