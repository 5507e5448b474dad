import { Field, is, isRejection, Optional, OWN_RULE, reject } from '@seisan/kernel';
import { accountId } from '../../fields';
import {
  findAccount,
  participantNamed,
  refuseIfDefaulted,
  refuseUnlessQualified,
} from '../../house/membership/members';
import { defineCommand, defineEvent } from './define';
import { nettingAccounts } from './legs';
import { JGB_OTC } from './state';

/** A default records them all in one event. */
const MAX_TRUST_ACCOUNTS = 2000;

class DesignateTrustAccount {
  @Field(accountId, 'One with no OTC JGB business open.')
  account!: string;

  @Optional(is.flag, '`false` makes it an ordinary netting account again.')
  trust?: boolean;
}

export const TrustAccountDesignated = defineEvent<Required<DesignateTrustAccount>>({
  type: 'TrustAccountDesignated',
  summary: 'A netting account was designated a trust account.',
  subjects: ({ account }) => [`account:${account}`],
  evolve({ jgbOtc }, { account, trust }) {
    if (trust) jgbOtc.trustAccounts.add(account);
    else jgbOtc.trustAccounts.delete(account);
  },
});

export const designateTrustAccount = defineCommand({
  name: 'designate-trust-account',
  summary: 'Mark a netting account as a trust account, which shares in a loss by its own trades (JGB-20, 21)',
  body: DesignateTrustAccount,
  decide(state, { account, trust = true }) {
    const found = findAccount(state, account);
    if (isRejection(found)) return found;
    const participant = participantNamed(state, found.participant);
    const refusal = refuseUnlessQualified(participant, JGB_OTC) ?? refuseIfDefaulted(participant);
    if (refusal) return refusal;
    if (state.jgbOtc.trustAccounts.has(account) === trust) return [];
    if (trust && state.jgbOtc.trustAccounts.size >= MAX_TRUST_ACCOUNTS) {
      const detail = `There are at most ${MAX_TRUST_ACCOUNTS} trust accounts.`;
      return reject('too-many-accounts', OWN_RULE, detail, { limit: MAX_TRUST_ACCOUNTS });
    }
    if (nettingAccounts(state).has(account)) {
      const detail = `${account} has OTC JGB business open, which was novated on its present footing.`;
      return reject('business-still-open', 'JGB-21', detail, { account });
    }
    return [TrustAccountDesignated({ account, trust })];
  },
});
