import type { Routine } from '../../house/day/routine';
import { freeHeldBackBuffer } from './buffer/held-back';
import { recordCrossMargin } from './cross-margin/recording';
import type { WithSwaps } from './define';
import { fixSwapCoupons, matureSwaps, passCouponDay } from './life/coupons';
import { instructSwapPayments } from './life/payments';
import { lapseSwapTransfers } from './life/transfer-swaps';
import { accrueVariationInterest, markSwaps, refuseIfSwapRatesMissing } from './life/variation';
import { lapseSwapApplications } from './novation/apply-for-swaps';
import { releaseAllBuffer, SWAP_CHECKPOINTS } from './risk/checkpoints';
import { assessSwapsAtClose } from './risk/closing';
import { swapAccounts } from './risk/service';

/** It follows the listed close and the valuing of collateral, and comes before the margin run. */
export const swapsRoutine: Routine<WithSwaps> = {
  hasBusinessToClose: (state) =>
    swapAccounts(state).size > 0 || state.swaps.applications.size > 0 || state.swaps.coverRequests.size > 0,
  refuseToClose: refuseIfSwapRatesMissing,
  closing: [
    lapseSwapApplications,
    lapseSwapTransfers,
    releaseAllBuffer,
    accrueVariationInterest,
    fixSwapCoupons,
    passCouponDay,
    markSwaps,
    matureSwaps,
    recordCrossMargin,
    assessSwapsAtClose,
    instructSwapPayments,
  ],
  timers: [...SWAP_CHECKPOINTS, freeHeldBackBuffer],
};
