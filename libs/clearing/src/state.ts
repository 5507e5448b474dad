import { emptyHouse } from './house/state';
import type { WithCash } from './products/cash/define';
import { noCashBusiness } from './products/cash/state';
import type { WithJgbOtc } from './products/jgb-otc/define';
import { noJgbOtcBusiness } from './products/jgb-otc/state';
import { noRecentCloses } from './products/listed/corrections/state';
import { noCloseOuts } from './products/listed/default/state';
import type { WithListed } from './products/listed/define';
import { noListedBusiness } from './products/listed/state';
import type { WithSwaps } from './products/swaps/define';
import { noSwaps } from './products/swaps/state';

/** The writer's memory: open business only, as plain data. Nothing but an event's `evolve` changes it. */
export type ClearingState = WithCash & WithListed & WithSwaps & WithJgbOtc;

export function initialState(): ClearingState {
  return {
    ...emptyHouse(),
    cash: noCashBusiness(),
    listed: noListedBusiness(),
    closes: noRecentCloses(),
    closeOuts: noCloseOuts(),
    swaps: noSwaps(),
    jgbOtc: noJgbOtcBusiness(),
  };
}
