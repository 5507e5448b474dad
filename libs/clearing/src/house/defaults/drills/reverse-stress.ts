import {
  big,
  type Decimal,
  decimal,
  entryOf,
  larger,
  type Numeric,
  roundHalfUp,
  smaller,
  truncate,
} from '@seisan/kernel';
import { StressMove, StressScenario } from '../../margin/model/stress';
import type { Service } from '../../services';
import type { HouseState } from '../../state';
import { drill, type DrillShare } from './drill';

/** The least of a scenario at which one tier of one service bears anything. */
export interface Threshold {
  readonly service: Service;
  readonly tier: DrillShare['tier'];
  /** Of the scenario's moves. */
  readonly multiple: Decimal;
  readonly moves: readonly StressMove[];
}

/** A scenario is stretched until a price has fallen by all of itself or risen tenfold, or else to a hundred times its size. */
const LARGEST = { fall: 100, rise: 1000, multiple: 100 };

/** Percent: how far the scenario's largest move goes from one step to the next. */
const STEP = '0.01';

/** The first probes lie this much further apart each time. Options can make a loss fall again between two. */
const WIDENING = 1.5;

interface Ladder {
  readonly steps: number;
  rung(step: number): Pick<Threshold, 'multiple' | 'moves'>;
}

function ladderOf({ moves }: StressScenario): Ladder {
  const percents = moves.flatMap(({ percent = '0' }) => (big(percent).eq(0) ? [] : big(percent)));
  // Moves in a factor's own units alone go by thousandths of the scenario.
  const stepsToOne =
    percents.length > 0
      ? percents
          .map((each) => each.abs())
          .reduce(larger)
          .div(STEP)
      : big(1000);
  const limits = percents.map((each) =>
    stepsToOne.times(each.lt(0) ? LARGEST.fall : LARGEST.rise).div(each.abs()),
  );
  return {
    steps: truncate(
      limits.length > 0 ? limits.reduce(smaller) : stepsToOne.times(LARGEST.multiple),
    ).toNumber(),
    rung(step) {
      const scaled = (size: Numeric): Decimal =>
        decimal(roundHalfUp(big(size).times(step).div(stepsToOne), 8));
      return {
        multiple: scaled(1),
        moves: moves.map(({ factor, percent = '0', change }) =>
          change === undefined ? { factor, percent: scaled(percent) } : { factor, change: scaled(change) },
        ),
      };
    },
  };
}

/**
 * A reverse stress test: each tier that these defaults can reach along a scenario, with the smallest move that does,
 * in the order in which they are reached. Every probe is a drill, on a state in which the defaults have been declared.
 */
export function reverseStress(
  declared: HouseState,
  defaulters: readonly string[],
  scenario: StressScenario,
): Threshold[] {
  const ladder = ladderOf(scenario);
  const probed = new Map<number, ReadonlyMap<string, DrillShare>>();
  const reachedAt = (step: number): ReadonlyMap<string, DrillShare> =>
    entryOf(probed, step, () => {
      const shares = drill(declared, defaulters, {
        scenario: scenario.scenario,
        moves: [...ladder.rung(step).moves],
      });
      return new Map(shares.map((share) => [`${share.service} ${share.tier}`, share]));
    });
  for (let step = 0; step < ladder.steps; step = Math.max(Math.ceil(step * WIDENING), 25)) reachedAt(step);
  reachedAt(ladder.steps);

  const firstStepOf = (key: string): number => {
    const steps = [...probed.keys()];
    let reached = Math.min(...steps.filter((step) => reachedAt(step).has(key)));
    let short = Math.max(-1, ...steps.filter((step) => step < reached));
    while (reached - short > 1) {
      const middle = Math.floor((short + reached) / 2);
      if (reachedAt(middle).has(key)) reached = middle;
      else short = middle;
    }
    return reached;
  };
  const tiers = new Map([...probed.values()].flatMap((shares) => [...shares]));
  return Array.from(tiers, ([key, { service, tier }]) => ({ service, tier, step: firstStepOf(key) }))
    .sort((a, b) => a.step - b.step)
    .map(({ step, ...reached }) => ({ ...reached, ...ladder.rung(step) }));
}
