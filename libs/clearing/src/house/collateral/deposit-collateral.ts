import { isRejection, Optional, OWN_RULE, reject } from '@seisan/kernel';
import { tradeId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import type { Pool } from './deposits';
import { afterDeposit, moveCollateral } from './move-collateral';
import { MovementRequest, type Parcel, parcelOf } from './parcels';

class DepositRequest extends MovementRequest {
  @Optional(tradeId, "The depositor's own. An account takes each reference once, ever.")
  reference?: string;
}

/** Memos are dropped once their day is past, and this one never is. */
const FOR_GOOD = '9999-12-31';

const referenceKey = (account: string, reference: string): string => `deposit ${account} ${reference}`;
const describeDeposit = (purpose: string, { asset, amount }: Parcel): string =>
  `${purpose} ${asset} ${amount}`;

export const DepositReferenced = defineEvent<Pool & Parcel & { readonly reference: string }>({
  type: 'DepositReferenced',
  subjects: ({ account }) => [`account:${account}`],
  memos: ({ account, reference, purpose, ...parcel }) => [
    { day: FOR_GOOD, key: referenceKey(account, reference), value: describeDeposit(purpose, parcel) },
  ],
});

export const depositCollateral = defineCommand({
  name: 'deposit-collateral',
  summary: 'Deposit yen, dollars or securities in an account, for one purpose',
  body: DepositRequest,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  recall: (memos, _state, { account, reference }) =>
    reference === undefined ? undefined : memos.get(FOR_GOOD, referenceKey(account, reference)),
  decide(state, body, { now, recalled: earlier }) {
    const { account, purpose, reference } = body;
    const incoming = parcelOf(state, body);
    if (isRejection(incoming)) return incoming;
    if (earlier !== undefined) {
      const differs = earlier !== describeDeposit(purpose, incoming);
      const detail = `${account} has already made ${differs ? 'another' : 'this'} deposit under ${reference}.`;
      return reject('duplicate-deposit', OWN_RULE, detail, { account, reference, differs });
    }
    const events = moveCollateral(state, body, { incoming }, now);
    if (isRejection(events) || reference === undefined) return events;
    return [...events, DepositReferenced({ account, purpose, ...incoming, reference })];
  },
  stages: afterDeposit,
});
