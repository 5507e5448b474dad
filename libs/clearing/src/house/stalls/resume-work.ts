import { type Fault, Field, is, Optional, OWN_RULE, reject, Rejection } from '@seisan/kernel';
import { Judgement, NoFields } from '../../fields';
import { defineCommand } from '../define';
import { clearAlert, raiseAlert } from '../notices/alerts';
import { WorkResumed, WorkSetAside } from './events';

/** A day that never ended, or never opened, would leave nothing to go on from. */
const INDISPENSABLE = ['suspend-transit', 'open-next-day', 'finish-opening'];

export const stallAlert = (id: string): string => `stall:${id}`;

export function placeOfFault({ stage, unit }: Fault): string {
  return unit === undefined ? `the whole of the stage ${stage}` : `the unit "${unit}" of the stage ${stage}`;
}

function nothingStalled(): Rejection {
  return reject('no-work-stalled', OWN_RULE, 'No work has stalled.');
}

export const retryWork = defineCommand({
  name: 'retry-work',
  summary: 'Resume a stalled close, or other long work, from the unit that failed',
  body: NoFields,
  decide(state) {
    if (!state.stalls.stalled) return nothingStalled();
    const { id, work } = state.stalls.stalled;
    return [WorkResumed({ id, work }), ...clearAlert(state, stallAlert(id))];
  },
});

class SetAsideWork extends Judgement {
  @Field(is.text(200), "As in the alert's figures. Naming it keeps a repeat from setting another aside.")
  stage!: string;

  @Optional(is.text(500), 'As in the alert, which has none if the whole stage failed.')
  unit?: string;
}

export const setAsideWork = defineCommand({
  name: 'set-aside-work',
  summary: 'Skip the unit at which a close, or other long work, has stalled, and finish the rest',
  body: SetAsideWork,
  secondApproval: true,
  decide(state, { stage, unit, ...judgement }) {
    if (!state.stalls.stalled) return nothingStalled();
    const { id, work, fault } = state.stalls.stalled;
    const figures = { stage: fault.stage, unit: fault.unit };
    if (stage !== fault.stage || unit !== fault.unit) {
      return reject('not-the-stalled-unit', OWN_RULE, `The work stalled at ${placeOfFault(fault)}.`, figures);
    }
    if (INDISPENSABLE.includes(stage)) {
      const detail = `The stage ${stage} cannot be done without. Mend the cause, and use retry-work.`;
      return reject('stage-indispensable', OWN_RULE, detail, figures);
    }
    const date = state.day.businessDate;
    return [
      WorkSetAside({ id, date, stage, unit, ...judgement }),
      WorkResumed({ id, work }),
      ...clearAlert(state, stallAlert(id)),
      ...raiseAlert(state, {
        about: `set-aside:${id}`,
        kind: 'close-unit-set-aside',
        text: `On ${date}, ${work.command} passed over ${placeOfFault(fault)}. What that left unmatched is in the suspense book.`,
        figures: { date, ...fault },
      }),
    ];
  },
});
