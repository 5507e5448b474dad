import type { Routine } from '../day/routine';
import { instructPayments, roundToWholeYen } from './netting';
import { flagOverdueInstructions } from './overdue';

export const settlementRoutine: Routine = {
  hasBusinessToClose: ({ settlement }) => settlement.accruals.size > 0,
  closing: [roundToWholeYen, instructPayments],
  timers: [flagOverdueInstructions],
};
