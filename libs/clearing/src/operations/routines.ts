import { cashRoutine } from '../products/cash/routine';
import { collateralRoutine } from '../house/collateral/revaluation';
import { defaultsRoutine } from '../house/defaults/period';
import { fundsRoutine } from '../house/funds/routine';
import { jgbOtcRoutine } from '../products/jgb-otc/routine';
import { listedRoutine } from '../products/listed/routine';
import { marginRoutine } from '../house/margin/routine';
import { membershipRoutine } from '../house/supervision/routine';
import { settlementRoutine } from '../house/settlement/routine';
import { swapsRoutine } from '../products/swaps/routine';
import type { Routine } from '../house/day/routine';

/** In the order of a close: who may clear, the products, what secures them, and last the money that it all comes to. */
export const ROUTINES: readonly Routine[] = [
  membershipRoutine,
  listedRoutine,
  cashRoutine,
  jgbOtcRoutine,
  collateralRoutine,
  swapsRoutine,
  marginRoutine,
  fundsRoutine,
  defaultsRoutine,
  settlementRoutine,
];
