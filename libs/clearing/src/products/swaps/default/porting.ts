import { reject, Rejection } from '@seisan/kernel';
import { holdingsOf } from '../../../house/books/balances';
import type { Porting } from '../../../house/product-line';
import { SWAP_BOOKS } from '../books';
import { backupBrokersOf } from '../cross-margin/backup-brokers';
import { coveredLotsOf } from '../cross-margin/covered-lots';
import type { WithSwaps } from '../define';

/** A backup broker has agreed in advance. IRS-94-2(3): a user's swaps are ported only if somebody takes its futures. */
function consent(state: WithSwaps, account: string, to: string): true | Rejection | undefined {
  if (!backupBrokersOf(state, account, 'swaps').includes(to)) return undefined;
  const hasFutures = state.swaps.passedFutures.has(account) && coveredLotsOf(state, account).length > 0;
  if (!hasFutures || backupBrokersOf(state, account, 'futures').includes(to)) return true;
  const detail = `${to} has agreed to take only the swaps of ${account}, so its futures must be ported first.`;
  return reject('futures-not-ported', 'IRS-94-2', detail, { account, to });
}

export const swapPorting: Porting<WithSwaps> = {
  servicesOf: ({ swaps }, accounts) =>
    accounts.some((account) => swaps.passedFutures.has(account)) ? ['swaps'] : [],
  consent,
  refuseChangeOfAgent({ balances }, firm, accounts) {
    if (accounts.every((id) => holdingsOf(balances, SWAP_BOOKS.bufferApplied, id).size === 0))
      return undefined;
    const detail = `${firm} is using its agent's customer buffer, which cannot go with it.`;
    return reject('buffer-in-use', 'SEC-43', detail, { firm });
  },
};
