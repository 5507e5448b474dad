import {
  type Context,
  type Decision,
  type DomainEvent,
  isRejection,
  type Memos,
  OWN_RULE,
  reject,
} from '@seisan/kernel';
import { defineEvent } from '../define';
import { confirmDeposits } from '../parameters/controls';
import type { HouseState } from '../state';
import type { Pool } from './deposits';
import { moveCollateral } from './move-collateral';
import type { Parcel } from './pool';
import type { DepositNotice } from './state';

const MAX_NOTICES_PER_ACCOUNT = 100;

/** Memos are dropped once their day is past, and this one never is. */
const FOR_GOOD = '9999-12-31';
const referenceKey = (account: string, reference: string): string => `deposit ${account} ${reference}`;
const describeDeposit = (purpose: string, { asset, amount }: Parcel): string =>
  `${purpose} ${asset} ${amount}`;

export const DepositReferenced = defineEvent<Pool & Parcel & { readonly reference: string }>({
  type: 'DepositReferenced',
  summary: "A deposit's reference was used, and cannot be used again.",
  subjects: ({ account }) => [`account:${account}`],
  memos: ({ account, reference, purpose, ...parcel }) => [
    { day: FOR_GOOD, key: referenceKey(account, reference), value: describeDeposit(purpose, parcel) },
  ],
});

export const DepositNotified = defineEvent<DepositNotice>({
  type: 'DepositNotified',
  summary: 'A participant gave notice of a deposit, which counts once it is confirmed.',
  subjects: ({ account }) => [`account:${account}`],
  evolve({ collateral }, notice) {
    collateral.notices.set(notice.id, notice);
  },
});

interface Request extends Pool {
  readonly reference?: string;
}

/** A command's `recall`: what the account has already deposited under the reference. */
export function earlierDeposit(memos: Memos, { account, reference }: Request): unknown {
  return reference === undefined ? undefined : memos.get(FOR_GOOD, referenceKey(account, reference));
}

export function noticesFor({ collateral }: HouseState, account: string): DepositNotice[] {
  return [...collateral.notices.values()].filter((notice) => notice.account === account);
}

/** A deposit or a substitution. Under `confirm-deposits` a participant's own is checked, and then only noted. */
export function takeDeposit(
  state: HouseState,
  { account, purpose, reference: given }: Request,
  exchange: Pick<DepositNotice, 'incoming' | 'outgoing'>,
  context: Context,
): Decision {
  const { incoming } = exchange;
  if (context.recalled !== undefined) {
    const differs = context.recalled !== describeDeposit(purpose, incoming);
    const detail = `${account} has already made ${differs ? 'another' : 'this'} deposit under ${given}.`;
    return reject('duplicate-deposit', OWN_RULE, detail, { account, reference: given, differs });
  }
  const events = moveCollateral(state, { account, purpose }, exchange, context);
  if (isRejection(events)) return events;
  const referenced = (reference: string): DomainEvent =>
    DepositReferenced({ account, purpose, ...incoming, reference });
  if (context.caller.role !== 'participant' || !confirmDeposits.in(state)) {
    return given === undefined ? events : [...events, referenced(given)];
  }
  if (noticesFor(state, account).length >= MAX_NOTICES_PER_ACCOUNT) {
    const detail = `An account can have ${MAX_NOTICES_PER_ACCOUNT} deposits waiting to be confirmed.`;
    return reject('too-many-deposit-notices', OWN_RULE, detail, { limit: MAX_NOTICES_PER_ACCOUNT });
  }
  const id = `DN-${context.position}`;
  const reference = given ?? id;
  return [DepositNotified({ id, account, purpose, reference, ...exchange }), referenced(reference)];
}
