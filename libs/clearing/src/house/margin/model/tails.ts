import { entryOf, type IsoDate } from '@seisan/kernel';
import { addWeighted, placesOfWorst } from '@seisan/pricing';
import type { Outcomes } from './exposure';
import { MarginModel } from './margin-model';
import { onDates } from './past-moves';
import { lengthOf, profitIn } from './revaluation';
import { SCAN_STEPS, type Scenarios } from './scenarios';

export const SCENARIO_KINDS = ['historical', 'scaled', 'stress', 'scan'] as const;

export interface ScenarioLoss {
  readonly kind: (typeof SCENARIO_KINDS)[number];
  /** The day on which a past move ended, a stress scenario's id, or a factor and its step in the scan. */
  readonly scenario: string;
  /** Yen; negative for a gain. */
  readonly loss: number;
}

/** The scenarios that set a margin. */
export interface Tail {
  /** Yen. */
  readonly loss: number;
  /** Worst first. */
  readonly scenarios: readonly ScenarioLoss[];
  /** What one unit adds to `loss`. */
  lossOf(outcomes: Outcomes): number;
}

export const STEP_NAMES = ['-1', '-2/3', '-1/3', '0', '+1/3', '+2/3', '+1'];

export function worstOfScan(total: Outcomes): Tail {
  const { factors, fewDates = [], profits } = total;
  const [step = 0] = placesOfWorst(profits.subarray(fewDates.length, fewDates.length + SCAN_STEPS.length), 1);
  const lossOf = (outcomes: Outcomes): number => -profitIn(outcomes, fewDates.length + step);
  const loss = lossOf(total);
  const scenario = `${factors[0] ?? ''} ${STEP_NAMES[step] ?? ''}`;
  return { loss, scenarios: [{ kind: 'scan', scenario, loss }], lossOf };
}

/** Of a short history, the same fraction as the model takes of a full one, and at least the worst day. */
export function worstOfFew(model: MarginModel, total: Outcomes): Tail | undefined {
  const { fewDates, profits } = total;
  if (!fewDates) return undefined;
  const count = Math.ceil((fewDates.length * model.worstScenarios) / model.scenarios);
  const worst = placesOfWorst(profits.subarray(0, fewDates.length), count);
  const counted = model.measure === 'value-at-risk' ? worst.slice(-1) : worst;
  return {
    loss: meanLoss(total, counted),
    scenarios: worst.map((place) => ({
      kind: 'historical',
      scenario: fewDates[place] ?? '',
      loss: -(profits[place] ?? 0),
    })),
    lossOf: (outcomes) => meanLoss(outcomes, counted),
  };
}

function meanLoss(outcomes: Outcomes, places: readonly number[]): number {
  let total = 0;
  for (const place of places) total -= profitIn(outcomes, place);
  return total / places.length;
}

/** The stress scenarios that join the model's set, each with its place counted back from the last. */
function stressIn({ model, market: { stressScenarios } }: Scenarios): { id: string; fromEnd: number }[] {
  return stressScenarios.flatMap(({ scenario, fundsOnly }, place) =>
    model.withoutStress || fundsOnly ? [] : [{ id: scenario, fromEnd: stressScenarios.length - place }],
  );
}

let scratch = new Float64Array();

/** Good until the next call. Making a typed array takes about as long as finding its tail. */
function zeros(length: number): Float64Array {
  if (scratch.length !== length) scratch = new Float64Array(length);
  return scratch.fill(0);
}

/** Factors offset each other only within one day's move, or one stress scenario. */
function tailOfSet(
  scenarios: Scenarios,
  totals: readonly Outcomes[],
  dates: readonly IsoDate[],
  kind: 'historical' | 'scaled',
): Tail {
  const set = kind === 'scaled' && !scenarios.model.onlyScaled ? 1 : 0;
  const stress = stressIn(scenarios);
  const profits = zeros(dates.length + stress.length);
  for (const { dates: own = [], profits: all } of totals) {
    const past = onDates(all.subarray(set * own.length, (set + 1) * own.length), own, dates);
    if (totals.length === 1) profits.set(past);
    else addWeighted(profits.subarray(0, dates.length), past, 1);
    stress.forEach(({ fromEnd }, place) => {
      profits[dates.length + place] = (profits[dates.length + place] ?? 0) + (all[all.length - fromEnd] ?? 0);
    });
  }

  const worst = placesOfWorst(profits, scenarios.model.worstScenarios);
  const counted = scenarios.model.measure === 'value-at-risk' ? worst.slice(-1) : worst;
  const placesByLayout = new Map<string, number[]>();
  const placesIn = (own: readonly IsoDate[], length: number): number[] =>
    counted.map((place) => {
      if (place >= dates.length) return length - (stress[place - dates.length]?.fromEnd ?? 0);
      const day = own === dates ? place : own.indexOf(dates[place] ?? '');
      // Past the end there is no profit, which is right for a factor that stood still.
      return day < 0 ? length : set * own.length + day;
    });
  return {
    loss: counted.reduce((sum, place) => sum - (profits[place] ?? 0), 0) / counted.length,
    scenarios: worst.map((place) => ({
      kind: place < dates.length ? kind : 'stress',
      scenario: dates[place] ?? stress[place - dates.length]?.id ?? '',
      loss: -(profits[place] ?? 0),
    })),
    lossOf: (outcomes) =>
      meanLoss(
        outcomes,
        entryOf(placesByLayout, outcomes.layout, () => placesIn(outcomes.dates ?? [], lengthOf(outcomes))),
      ),
  };
}

/** The worse of the tails of past moves as they were and as scaled. `dates` are those of all the totals. */
export function worstOfPast(
  scenarios: Scenarios,
  totals: readonly Outcomes[],
  dates: readonly IsoDate[],
): Tail {
  if (scenarios.model.decay && scenarios.model.onlyScaled)
    return tailOfSet(scenarios, totals, dates, 'scaled');
  const historical = tailOfSet(scenarios, totals, dates, 'historical');
  const scaled = scenarios.model.decay ? tailOfSet(scenarios, totals, dates, 'scaled') : historical;
  return scaled.loss > historical.loss ? scaled : historical;
}
