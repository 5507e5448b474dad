import { isRejection, reject, type Rejection } from '@seisan/kernel';
import { findAccount, refuseUnlessAbleToClear } from '../../house/membership/members';
import type { Account } from '../../house/membership/state';
import type { WithSwaps } from './define';

/** IRS-59: a swap clearer has one customer account for each client's contract. */
export function findClientAccount(state: WithSwaps, account: string, rule: string): Account | Rejection {
  const found = refuseUnlessAbleToClear(state, account, 'swaps') ?? findAccount(state, account);
  if (isRejection(found) || found.kind === 'customer') return found;
  return reject('not-a-client-account', rule, `${account} is a house account.`, { account });
}
