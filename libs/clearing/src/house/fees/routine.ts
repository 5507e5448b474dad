import type { Routine } from '../day/routine';
import { accountsWithActivity, accrueFees, accrueInterest } from './accrue';
import { invoiceFees } from './invoice';

export const feesRoutine: Routine = {
  hasBusinessToClose: (state) => accountsWithActivity(state).length > 0,
  closing: [accrueFees],
  opening: [accrueInterest, invoiceFees],
};
