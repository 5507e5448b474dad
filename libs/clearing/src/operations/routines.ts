import { invariant } from '@seisan/kernel';
import { collateralRoutine } from '../house/collateral/revaluation';
import type { Routine } from '../house/day/routine';
import { defaultsRoutine } from '../house/defaults/period';
import { emergenciesRoutine } from '../house/emergencies/retiming';
import { feesRoutine } from '../house/fees/routine';
import { fundsRoutine } from '../house/funds/routine';
import { marginRoutine } from '../house/margin/routine';
import { priceCheckRoutine } from '../house/market-data/price-check';
import { openBusinessRoutine } from '../house/open-business/routine';
import { controlsRoutine } from '../house/parameters/controls';
import { settlementRoutine } from '../house/settlement/routine';
import { membershipRoutine } from '../house/supervision/routine';
import { PRODUCT_LINES } from '../product-lines';
import { cashLine } from '../products/cash/line';
import { jgbOtcLine } from '../products/jgb-otc/line';
import { listedLine } from '../products/listed/line';
import { growHistories } from '../products/listed/margin/grow-histories';
import { recordVolatilities } from '../products/listed/margin/volatility-histories';
import { swapsLine } from '../products/swaps/line';
import type { ClearingState } from '../state';

/** In the order of a close: who may clear, the products, what secures them, and last the money that it all comes to. */
export const ROUTINES: readonly Routine<ClearingState>[] = [
  priceCheckRoutine,
  membershipRoutine,
  listedLine.routine,
  openBusinessRoutine<ClearingState>(PRODUCT_LINES),
  cashLine.routine,
  jgbOtcLine.routine,
  collateralRoutine,
  swapsLine.routine,
  { closing: [recordVolatilities, growHistories] },
  marginRoutine,
  fundsRoutine,
  defaultsRoutine,
  feesRoutine,
  settlementRoutine,
  emergenciesRoutine,
  controlsRoutine,
];

invariant(
  PRODUCT_LINES.every(({ routine }) => ROUTINES.includes(routine)),
  'every product line has a place in the day',
);

export function hasBusinessToClose(state: ClearingState): boolean {
  return ROUTINES.some((routine) => routine.hasBusinessToClose?.(state));
}
