import { reject, Rejection } from '@seisan/kernel';
import { participantOf, refuseUnlessAbleToClear } from '../../../house/membership/members';
import type { WithCash } from '../define';

function isFinanceCompany(state: WithCash, account: string): boolean {
  return participantOf(state, account).type === 'securities-finance-company';
}

/** SEC-6(2): a securities finance company clears its loans and buy-ins, and no other trade. */
export function refuseUnlessAbleToTrade(state: WithCash, account: string): Rejection | undefined {
  const refusal = refuseUnlessAbleToClear(state, account, 'cash');
  if (refusal || !isFinanceCompany(state, account)) return refusal;
  const detail = `${account} is a securities finance company's, which clears only loans and buy-ins.`;
  return reject('loans-only', 'SEC-6', detail, { account });
}

/** SEC-46(1)4: a loan is taken on at the notice of a securities finance company that is itself a participant. */
export function refuseUnlessFinanceCompany(state: WithCash, account: string): Rejection | undefined {
  const refusal = refuseUnlessAbleToClear(state, account, 'cash');
  if (refusal || isFinanceCompany(state, account)) return refusal;
  const detail = `${account} is not the account of a securities finance company.`;
  return reject('not-a-finance-company', 'SEC-46', detail, { account });
}
