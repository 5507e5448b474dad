import { isRejection, Optional } from '@seisan/kernel';
import { tradeId } from '../../fields';
import { defineCommand } from '../define';
import { afterDeposit } from './move-collateral';
import { MovementRequest, parcelOf } from './parcels';
import { earlierDeposit, takeDeposit } from './take-deposit';

class DepositRequest extends MovementRequest {
  @Optional(tradeId, "The depositor's own. An account takes each reference once, ever.")
  reference?: string;
}

export const depositCollateral = defineCommand({
  name: 'deposit-collateral',
  summary: 'Deposit yen, dollars or securities in an account, for one purpose',
  body: DepositRequest,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  recall: (memos, _state, body) => earlierDeposit(memos, body),
  decide(state, body, context) {
    const incoming = parcelOf(state, body);
    return isRejection(incoming) ? incoming : takeDeposit(state, body, { incoming }, context);
  },
  stages: afterDeposit,
});
