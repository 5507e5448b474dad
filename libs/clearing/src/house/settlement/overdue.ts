import { hasPassed, known } from '@seisan/kernel';
import type { Stage } from '../define';
import { PaymentOverdue, SecuritiesOverdue } from './events';
import { isPayment } from './state';
import { waitingTest } from './waiting';

/**
 * An overdue instruction raises an alert. It stops nothing: whether it is a default is the operator's judgement.
 * One that waits for somebody else's delivery is not overdue.
 */
export const flagOverdueInstructions: Stage = {
  name: 'flag-overdue-instructions',
  plan(state, { now }) {
    const { instructions, pendingBy } = state.settlement;
    const anyIsLate = [...pendingBy.keys()].some((deadline) => hasPassed(deadline, now));
    const late: string[] = [];
    const isWaiting = waitingTest(state);
    for (const { status, instruction } of anyIsLate ? instructions.values() : []) {
      if (status === 'pending' && hasPassed(instruction.deadline, now) && !isWaiting(instruction))
        late.push(instruction.id);
    }
    return {
      units: late,
      run(id) {
        const { instruction } = known(instructions.get(id), id);
        return [isPayment(instruction) ? PaymentOverdue(instruction) : SecuritiesOverdue(instruction)];
      },
    };
  },
};
