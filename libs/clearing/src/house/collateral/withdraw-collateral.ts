import { isRejection } from '@seisan/kernel';
import { defineCommand } from '../define';
import { moveCollateral } from './move-collateral';
import { MovementRequest, parcelOf } from './parcels';

export const withdrawCollateral = defineCommand({
  name: 'withdraw-collateral',
  summary: 'Take back collateral that is not required',
  body: MovementRequest,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, body, context) {
    const outgoing = parcelOf(state, body);
    return isRejection(outgoing) ? outgoing : moveCollateral(state, body, { outgoing }, context);
  },
});
