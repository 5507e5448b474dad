import { Field, is, isRejection, malformed, Optional } from '@seisan/kernel';
import { accountId, tradeId } from '../../fields';
import { defineCommand } from '../define';
import { type Purpose, PURPOSES } from './deposits';
import { afterDeposit } from './move-collateral';
import { parcelOf, ParcelRequest } from './parcels';
import { earlierDeposit, takeDeposit } from './take-deposit';

class SubstituteCollateral {
  @Field(accountId)
  account!: string;

  @Field(is.oneOf(PURPOSES))
  purpose!: Purpose;

  @Field(is.objectOf(ParcelRequest))
  deposit!: ParcelRequest;

  @Field(is.objectOf(ParcelRequest))
  withdraw!: ParcelRequest;

  @Optional(tradeId, "The depositor's own. An account takes each reference once, ever.")
  reference?: string;
}

export const substituteCollateral = defineCommand({
  name: 'substitute-collateral',
  summary: 'Deposit one asset and withdraw another, in a single step',
  body: SubstituteCollateral,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  recall: (memos, _state, body) => earlierDeposit(memos, body),
  decide(state, body, context) {
    const incoming = parcelOf(state, body.deposit, 'deposit.');
    if (isRejection(incoming)) return incoming;
    const outgoing = parcelOf(state, body.withdraw, 'withdraw.');
    if (isRejection(outgoing)) return outgoing;
    if (incoming.asset === outgoing.asset) {
      return malformed([{ field: 'withdraw.asset', message: 'must differ from deposit.asset' }]);
    }
    return takeDeposit(state, body, { incoming, outgoing }, context);
  },
  stages: afterDeposit,
});
