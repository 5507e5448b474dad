import {
  add,
  big,
  type Decimal,
  decimal,
  Field,
  is,
  larger,
  negate,
  Optional,
  roundUp,
  sumOf,
} from '@seisan/kernel';
import { instrumentId } from '../../fields';
import type { RiskPosition } from './model/exposure';
import { Fallback } from './model/fallback';
import { type Method, METHODS, type Risk } from './model/simulation';
import { SCENARIO_KINDS, type ScenarioLoss } from './model/tails';

/** These keep an account's assessment within one commit. */
const MAX_SCENARIOS_SHOWN = 50;
const MAX_SHARES_SHOWN = 1000;
export const MAX_FACTORS_SHOWN = 100;

export class WorstScenario {
  @Field(is.oneOf(SCENARIO_KINDS)) kind!: ScenarioLoss['kind'];
  @Field(
    is.text(80),
    "The day a past move ended, a stress scenario's id, or a factor and its step of the scan.",
  )
  scenario!: string;
  @Field(is.signedDecimal, 'To the nearest yen; negative for a gain.') loss!: Decimal;
}

export class PositionShare {
  @Field(is.text(128), '`(others)` stands for the smallest, when there are over a thousand.')
  position!: string;
  @Field(is.signedDecimal, 'Yen; negative for a hedge.') share!: Decimal;
}

export class Charge {
  @Field(is.text(64), 'Such as `spread` or `short-option-minimum`.') charge!: string;
  @Field(is.signedDecimal, 'To the nearest yen; negative for a credit.') amount!: Decimal;
}

/** What one service requires of one account, and why. */
export class ServiceMargin {
  @Field(is.unsignedDecimal, 'Yen: risk and unsettled loss, less net option value, and not below zero.')
  requirement!: Decimal;
  @Field(is.unsignedDecimal, "The model's loss.") risk!: Decimal;
  @Field(is.signedDecimal, 'Options held less options written.') netOptionValue!: Decimal;
  @Optional(is.signedDecimal, 'Lost at current prices and not yet paid.') unsettledLoss?: Decimal;
  @Optional(is.unsignedDecimal, "The service's own add-on, on top of `requirement`. Funds disregard it.")
  addOn?: Decimal;
  @Field(is.oneOf(METHODS)) method!: Method;
  @Field(is.listOf(instrumentId, 0, MAX_FACTORS_SHOWN), 'Factors with too little history to simulate.')
  scanned!: readonly string[];
  @Field(
    is.listOf(instrumentId, 0, MAX_FACTORS_SHOWN),
    'Factors whose history has a break, or ends long ago.',
  )
  gaps!: readonly string[];
  @Field(is.listOf(is.objectOf(WorstScenario), 0, MAX_SCENARIOS_SHOWN))
  worstScenarios!: readonly WorstScenario[];
  @Optional(is.listOf(is.objectOf(Charge), 0, 16), 'The parts of `risk` that come from no scenario.')
  charges?: readonly Charge[];

  @Optional(is.listOf(is.objectOf(Fallback), 0, MAX_FACTORS_SHOWN), 'What stood in for missing data.')
  fallbacks?: readonly Fallback[];

  @Optional(is.listOf(is.objectOf(PositionShare), 0, MAX_SHARES_SHOWN + 1), 'They sum to `requirement`.')
  shares?: readonly PositionShare[];
}

function nearestYen(amount: number): Decimal {
  const whole = Math.round(amount);
  return Number.isSafeInteger(whole) ? String(whole) : decimal(whole);
}

interface Part {
  readonly position: string;
  readonly amount: number;
}

function largestOf(parts: readonly Part[]): readonly Part[] {
  if (parts.length <= MAX_SHARES_SHOWN) return parts;
  // Sorting bare numbers finds the least size that is shown, so that only those parts need be ranked.
  const sizes = new Float64Array(parts.map(({ amount }) => Math.abs(amount))).sort();
  const least = sizes[sizes.length - MAX_SHARES_SHOWN] ?? 0;
  const ranked: Part[] = [];
  let others = 0;
  for (const part of parts) {
    if (Math.abs(part.amount) >= least) ranked.push(part);
    else others += part.amount;
  }
  ranked.sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
  for (const { amount } of ranked.splice(MAX_SHARES_SHOWN)) others += amount;
  return [...ranked, { position: '(others)', amount: others }];
}

/** Rounds the running total, not each part, so that no share is out by over a yen or so and the sum is exact. */
function wholeShares(parts: readonly Part[], total: Decimal): PositionShare[] {
  if (total === '0') return parts.map(({ position }) => ({ position, share: '0' }));
  let exact = 0;
  let shared = 0;
  return parts.map(({ position, amount }, place) => {
    exact += amount;
    const before = shared;
    shared = Math.round(exact);
    const isLast = place === parts.length - 1;
    if (!isLast && Math.abs(shared) + Math.abs(before) <= Number.MAX_SAFE_INTEGER) {
      return { position, share: String(shared - before) };
    }
    return { position, share: add(isLast ? total : nearestYen(shared), negate(nearestYen(before))) };
  });
}

/** In floats while they are exact, which is nearly always. */
function valueOf(holdings: readonly RiskPosition[]): Decimal {
  let total = 0;
  for (const { units, unitValue = 0 } of holdings) {
    total += units * unitValue;
    if (
      !Number.isInteger(unitValue) ||
      !Number.isSafeInteger(units * unitValue) ||
      !Number.isSafeInteger(total)
    ) {
      return decimal(sumOf(holdings.map((each) => big(each.unitValue ?? 0).times(each.units))));
    }
  }
  return String(total);
}

export interface MarginTerms {
  /** Yen; negative for a gain, if the service lets that count. */
  readonly unsettledLoss?: Decimal;
  /** Leaves out each position's share, which takes time. */
  readonly brief?: boolean;
}

/** Turns a simulation's risk into a requirement with its explanation. */
export function marginFor<Held extends RiskPosition>(
  risk: Risk<Held>,
  holdings: readonly Held[],
  terms: MarginTerms = {},
): ServiceMargin {
  const { unsettledLoss } = terms;
  const { charges = [], fallbacks = [] } = risk;
  const netOptionValue = valueOf(holdings);
  const uncovered = big(risk.amount)
    .minus(netOptionValue)
    .plus(unsettledLoss ?? 0);
  const requirement = decimal(larger(roundUp(uncovered), 0));
  const margin = {
    requirement,
    risk: risk.amount,
    netOptionValue,
    ...(unsettledLoss !== undefined && { unsettledLoss }),
    method: risk.method,
    scanned: risk.scanned.slice(0, MAX_FACTORS_SHOWN),
    gaps: risk.gaps.slice(0, MAX_FACTORS_SHOWN),
    worstScenarios: risk.worstScenarios
      .slice(0, MAX_SCENARIOS_SHOWN)
      .map(({ kind, scenario, loss }) => ({ kind, scenario, loss: nearestYen(loss) })),
    ...(charges.length > 0 && {
      charges: charges.map(({ charge, amount }) => ({ charge, amount: nearestYen(amount) })),
    }),
    ...(fallbacks.length > 0 && { fallbacks: fallbacks.slice(0, MAX_FACTORS_SHOWN) }),
  };
  if (terms.brief) return margin;

  const parts = holdings.map((holding) => ({
    position: holding.position,
    amount: risk.shareOf(holding) - holding.units * (holding.unitValue ?? 0),
  }));
  for (const { charge, amount } of charges) parts.push({ position: `(${charge})`, amount });
  if (unsettledLoss !== undefined)
    parts.push({ position: '(unsettled loss)', amount: Number(unsettledLoss) });
  return { ...margin, shares: wholeShares(largestOf(parts), requirement) };
}
