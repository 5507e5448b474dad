import { compareText, Field, malformed, OWN_RULE, reject } from '@seisan/kernel';
import { underlyingId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { refuseIfRepeated } from '../market-data/prices';
import { StressScenario } from './model/stress';

const MAX_STRESS_SCENARIOS = 100;

class ScenarioReference {
  @Field(underlyingId)
  scenario!: string;
}

export const StressScenarioRegistered = defineEvent<StressScenario>({
  type: 'StressScenarioRegistered',
  summary: 'A stress scenario was registered or replaced.',
  audience: 'public',
  evolve({ margin }, registered) {
    const others = margin.stressScenarios.filter(({ scenario }) => scenario !== registered.scenario);
    margin.stressScenarios = [...others, registered].sort((a, b) => compareText(a.scenario, b.scenario));
  },
});

export const StressScenarioRetired = defineEvent<ScenarioReference>({
  type: 'StressScenarioRetired',
  summary: 'A stress scenario was withdrawn.',
  audience: 'public',
  evolve({ margin }, retired) {
    margin.stressScenarios = margin.stressScenarios.filter(({ scenario }) => scenario !== retired.scenario);
  },
});

export const registerStressScenario = defineCommand({
  name: 'register-stress-scenario',
  summary: 'Add a scenario to those that set margin and size the clearing funds, from the next run on',
  body: StressScenario,
  decide({ margin }, body) {
    const unclear = body.moves.findIndex(
      ({ percent, change }) => (percent === undefined) === (change === undefined),
    );
    if (unclear >= 0) {
      return malformed([
        { field: `moves[${unclear}].percent`, message: 'or change is required, but not both' },
      ]);
    }
    if (
      margin.stressScenarios.filter(({ scenario }) => scenario !== body.scenario).length >=
      MAX_STRESS_SCENARIOS
    ) {
      const detail = `At most ${MAX_STRESS_SCENARIOS} stress scenarios can be registered at once.`;
      return reject('too-many-stress-scenarios', OWN_RULE, detail, { limit: MAX_STRESS_SCENARIOS });
    }
    const factors = body.moves.map(({ factor }) => factor);
    return refuseIfRepeated('moves', 'factor', factors) ?? [StressScenarioRegistered(body)];
  },
});

export const retireStressScenario = defineCommand({
  name: 'retire-stress-scenario',
  summary: 'Stop using a stress scenario, from the next run on',
  body: ScenarioReference,
  decide: ({ margin }, { scenario }) =>
    margin.stressScenarios.some((each) => each.scenario === scenario)
      ? [StressScenarioRetired({ scenario })]
      : reject('unknown-stress-scenario', OWN_RULE, `${scenario} is not registered.`, { scenario }),
});
