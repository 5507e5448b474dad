import { planFor } from '../../../house/define';
import type { Stage } from '../define';
import { TransferLapsed } from './events';

/** An application is for the day on which it is made, at that day's transfer price. */
export const lapseTransfers: Stage = {
  name: 'lapse-transfers',
  plan: (state) =>
    planFor(
      state.listed.transfers.values(),
      ({ transfer }) => transfer,
      ({ accepted, ...transfer }) => [TransferLapsed(transfer)],
    ),
};
