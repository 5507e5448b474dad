import { entryOf } from '@seisan/kernel';
import type { Outcomes, RiskPosition } from '../../../house/margin/model/exposure';
import { SCAN_STEPS } from '../../../house/margin/model/scenarios';
import { methodOf, type Risk, Simulation, toYen } from '../../../house/margin/model/simulation';
import { type ScenarioLoss, STEP_NAMES, type Tail, worstOfFew } from '../../../house/margin/model/tails';
import { BY_RANGE, fallbacksOf } from './fallbacks';
import { ListedTerms } from './model';
import { type ListedHolding, type ProductSum, ProductSums } from './product-sums';
import { savingInStep, scanLossOf, spreadChargeOf, volatilityChargeOf, worstPointOf } from './range-charges';
import { VOLATILITY_STEPS } from './range-profile';

type Charges = Record<
  'spread' | 'volatility' | 'spread-floor' | 'product-offset' | 'short-option-minimum',
  number
>;

/** Less than this is a float's noise. */
const LEAST_CHARGE = 1e-4;

const total = <T>(items: readonly T[], amountOf: (item: T) => number): number =>
  items.reduce((sum, item) => sum + amountOf(item), 0);

/** One account's risk in one service: the simulation, with the products' ranges in place of history and as a floor. */
class PortfolioRisk {
  private loss = 0;
  private readonly scenarios: ScenarioLoss[] = [];
  private readonly charges: Charges = {
    spread: 0,
    volatility: 0,
    'spread-floor': 0,
    'product-offset': 0,
    'short-option-minimum': 0,
  };
  private past?: Tail;
  /** What set each scanned product's risk: by underlying a point of the scan, or by layout a short history. */
  private readonly points = new Map<string, number>();
  private readonly few = new Map<string, Tail>();

  constructor(
    private readonly simulation: Simulation,
    private readonly terms: ListedTerms,
  ) {}

  get amount(): number {
    return this.loss + total(Object.values(this.charges), (charge) => charge);
  }

  /** Each charge is added for the share of the scenarios in which history cannot show that risk. */
  simulate(totals: readonly Outcomes[], products: readonly ProductSum[]): void {
    const { model, offset } = this.terms;
    const past = this.simulation.tailOfPast(totals);
    this.scenarios.push(...(past?.scenarios ?? []));
    if (past && past.loss > 0) [this.past, this.loss] = [past, past.loss];

    const lacking = (moves: number): number => Math.max(1 - moves / model.scenarios, 0);
    let floor = model.byProduct ? savingInStep(products) * (1 - Number(offset) / 100) : 0;
    for (const product of products) {
      const spread = spreadChargeOf(product);
      floor += spread;
      this.charges.spread += spread * lacking(product.monthMoves);
      this.charges.volatility += volatilityChargeOf(product) * lacking(product.volatilityMoves);
    }
    this.charges['spread-floor'] = Math.max(floor - this.amount, 0);
  }

  /** A product takes its ranges, or what short history it has if that asks for more. */
  scan(totals: readonly Outcomes[], products: readonly ProductSum[]): void {
    const families = new Map<string, ProductSum[]>();
    for (const product of products) {
      const { underlying, ranges, scan } = product;
      if (ranges.family !== undefined) entryOf(families, ranges.family, () => []).push(product);
      const [scanned, spread] = [scanLossOf(scan), spreadChargeOf(product)];
      const few = this.fewFor(totals.filter(({ factors }) => factors[0] === underlying));
      const replayed = total(few, ([, { loss }]) => loss);
      if (replayed > scanned + spread + LEAST_CHARGE) {
        this.loss += replayed;
        for (const [layout, tail] of few) this.few.set(layout, tail);
        this.scenarios.push(...few.flatMap(([, { scenarios }]) => scenarios));
        continue;
      }
      const point = worstPointOf(scan);
      this.loss += scanned;
      this.charges.spread += spread;
      if (scanned > 0) this.points.set(underlying, point);
      const step = `${STEP_NAMES[point % SCAN_STEPS.length] ?? ''}${VOLATILITY_STEPS[Math.floor(point / SCAN_STEPS.length)] ?? ''}`;
      this.scenarios.push({ kind: 'scan', scenario: `${underlying} ${step}`, loss: scanned });
    }
    this.charges['product-offset'] -=
      (total([...families.values()], savingInStep) * Number(this.terms.offset)) / 100;
  }

  raiseToMinimum(products: readonly ProductSum[]): void {
    this.charges['short-option-minimum'] = Math.max(
      total(products, ({ minimum }) => minimum) - this.amount,
      0,
    );
  }

  explanation(): Pick<Risk<ListedHolding>, 'worstScenarios' | 'charges' | 'shareOf'> {
    return {
      worstScenarios: this.scenarios,
      charges: Object.entries(this.charges)
        .filter(([, amount]) => Math.abs(amount) > LEAST_CHARGE)
        .map(([charge, amount]) => ({ charge, amount })),
      shareOf: (holding) => holding.units * this.unitLossOf(holding),
    };
  }

  private fewFor(totals: readonly Outcomes[]): [layout: string, tail: Tail][] {
    return totals.flatMap((each): [string, Tail][] => {
      const tail = worstOfFew(this.terms.model, each);
      return tail && tail.loss > 0 ? [[each.layout, tail]] : [];
    });
  }

  private unitLossOf(holding: ListedHolding): number {
    const outcomes = this.simulation.outcomesIn(holding);
    if (outcomes.dates) return this.past?.lossOf(outcomes) ?? 0;
    const point = this.points.get(outcomes.factors[0] ?? '');
    if (point !== undefined) return -(holding.scan?.[point] ?? 0);
    return this.few.get(outcomes.layout)?.lossOf(outcomes) ?? 0;
  }
}

/** `holdings` and `sums` are the same positions, though the first may have been condensed. */
export function portfolioRisk(
  simulation: Simulation,
  terms: ListedTerms,
  holdings: readonly RiskPosition[],
  sums: ProductSums,
): Risk<ListedHolding> {
  const totals = simulation.totalsByLayout(holdings);
  const products = sums.held();
  const simulated = products.filter((product) => product.simulated);
  const risk = new PortfolioRisk(simulation, terms);
  risk.simulate(
    totals.filter(({ dates }) => dates),
    simulated,
  );
  risk.scan(
    totals.filter(({ dates }) => !dates),
    products.filter((product) => !product.simulated),
  );
  risk.raiseToMinimum(products);

  const fallbacks = products.flatMap((product) => fallbacksOf(product, terms.model));
  const scanned = [
    ...new Set(fallbacks.filter(({ fallback }) => BY_RANGE.has(fallback)).map(({ factor }) => factor)),
  ].sort();
  return {
    amount: toYen(risk.amount),
    method: methodOf(simulated.length > 0, scanned.length > 0),
    scanned,
    gaps: simulation.gapsIn(totals),
    fallbacks,
    ...risk.explanation(),
  };
}
