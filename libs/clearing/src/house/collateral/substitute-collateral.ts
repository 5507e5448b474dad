import { Field, is, isRejection, malformed } from '@seisan/kernel';
import { accountId } from '../../fields';
import { defineCommand } from '../define';
import { type Purpose, PURPOSES } from './deposits';
import { afterDeposit, moveCollateral } from './move-collateral';
import { parcelOf, ParcelRequest } from './parcels';

class SubstituteCollateral {
  @Field(accountId)
  account!: string;

  @Field(is.oneOf(PURPOSES))
  purpose!: Purpose;

  @Field(is.objectOf(ParcelRequest))
  deposit!: ParcelRequest;

  @Field(is.objectOf(ParcelRequest))
  withdraw!: ParcelRequest;
}

export const substituteCollateral = defineCommand({
  name: 'substitute-collateral',
  summary: 'Deposit one asset and take back another, both or neither',
  body: SubstituteCollateral,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, body, { now }) {
    const incoming = parcelOf(state, body.deposit, 'deposit.');
    if (isRejection(incoming)) return incoming;
    const outgoing = parcelOf(state, body.withdraw, 'withdraw.');
    if (isRejection(outgoing)) return outgoing;
    if (incoming.asset === outgoing.asset) {
      return malformed([{ field: 'withdraw.asset', message: 'must differ from deposit.asset' }]);
    }
    return moveCollateral(state, body, { incoming, outgoing }, now);
  },
  stages: afterDeposit,
});
