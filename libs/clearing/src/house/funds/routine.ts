import type { Routine } from '../day/routine';
import { callClearingFunds } from './call-funds';
import { sizeClearingFunds } from './size-funds';

/** It follows margin, which it reads. A fund alone does not keep an idle day open. */
export const fundsRoutine: Routine = { closing: [sizeClearingFunds, callClearingFunds] };
