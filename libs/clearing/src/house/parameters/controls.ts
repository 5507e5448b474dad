import { is, OWN_RULE } from '@seisan/kernel';
import type { Routine } from '../day/routine';
import { inOneUnit, type Stage } from '../define';
import { raiseAlert } from '../notices/alerts';
import { defineParameter, type Parameter } from './parameter';

function defineControl(name: string, summary: string): Parameter<boolean> {
  return defineParameter({ name, summary, rule: OWN_RULE, source: 'seisan', type: is.flag, initial: false });
}

export const confirmDeposits = defineControl(
  'confirm-deposits',
  "Whether a participant's deposit waits to be confirmed, and a withdrawal is instructed before it leaves",
);

export const checkPrices = defineControl(
  'check-prices',
  'Whether a price far from the last holds the close until it is replaced or accepted',
);

export const secondApproval = defineControl(
  'second-approval',
  'Whether a default, a correction, a parameter, a loss allocation and a new operator need a second user',
);

/** Off unless amended, so that older journals read as they were written. A live ledger opens by amending them. */
export const CONTROLS = [confirmDeposits, checkPrices, secondApproval];

export const controlAlert = (parameter: string): string => `control:${parameter}`;

/** An amendment to `false` is a decision too, and ends the alert. */
const flagUndecidedControls: Stage = {
  name: 'flag-undecided-controls',
  plan: (state) =>
    inOneUnit(() =>
      CONTROLS.filter(
        ({ name }) => state.day.simulatedTime === undefined && !state.amendments.has(name),
      ).flatMap(({ name }) =>
        raiseAlert(state, {
          about: controlAlert(name),
          kind: 'controls-off',
          text: `The control ${name} is off. Amend the parameter to true to switch it on, or to false to decline it.`,
          figures: { parameter: name },
        }),
      ),
    ),
};

export const controlsRoutine: Routine = { timers: [flagUndecidedControls] };
