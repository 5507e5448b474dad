import { ownersIn } from '../books/balances';
import { BOOKS } from '../books/chart';
import type { Routine } from '../day/routine';
import { instructPayments, roundToWholeYen } from './netting';
import { flagOverdueInstructions } from './overdue';

export const settlementRoutine: Routine = {
  hasBusinessToClose: ({ balances }) => ownersIn(balances, BOOKS.accrued).size > 0,
  closing: [roundToWholeYen, instructPayments],
  timers: [flagOverdueInstructions],
};
