import type { StagePlan } from '@seisan/kernel';
import { defineEvent, inOneUnit, type Stage } from '../define';
import type { HouseState } from '../state';
import { caseOf, caseSubjects, isLossFinal } from './case';
import { planCollection } from './collect';
import { shareGains } from './sharing';
import type { ByService, DefaultCase } from './state';

/** COM-27(2): the gains of the day on which a loss is made final count, though they are known only at its close. */

export const LastGainsCounted = defineEvent<{ defaulter: string; uncovered: ByService }>({
  type: 'LastGainsCounted',
  summary: "The charge on gains was adjusted for the day on which a default's loss became final.",
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, { defaulter }) {
    caseOf(state, defaulter).awaitsGains = false;
  },
});

function awaiting({ day, defaults }: HouseState): DefaultCase[] {
  return [...defaults.cases.values()].filter(
    (found) =>
      found.awaitsGains &&
      found.status !== 'determined' &&
      isLossFinal(found) &&
      (found.finalOn ?? '') < day.businessDate,
  );
}

/** A case's shares rest on those before it, so each has its own two stages. Any more are trued up the next morning. */
const CASES_A_MORNING = 5;

export const COUNTING_LAST_GAINS: readonly Stage[] = Array.from(
  { length: CASES_A_MORNING },
  (_, turn): Stage[] => {
    const forFirst = (name: string, plan: (state: HouseState, found: DefaultCase) => StagePlan): Stage => ({
      name: `${name}-${turn + 1}`,
      plan(state) {
        const [found] = awaiting(state);
        return found ? plan(state, found) : { units: [], run: () => [] };
      },
    });
    return [
      forFirst('charge-last-gains', (state, found) =>
        planCollection(state, { ...found, round: `${found.round}G` }, shareGains(state, found)),
      ),
      forFirst('end-last-gains', (state, found) =>
        inOneUnit(() => [
          LastGainsCounted({ defaulter: found.defaulter, uncovered: shareGains(state, found).uncovered }),
        ]),
      ),
    ];
  },
).flat();
