import { Field, is, isRejection, Optional } from '@seisan/kernel';
import { accountId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { findAccount } from './members';

/**
 * No participant can list another's accounts. A firm that wants give-ups or transfers may therefore make one known.
 * No rule reads the directory: an offer can be made to any account, and always waits for its answer.
 */

class AccountNamed {
  @Field(accountId) account!: string;
}

class Publication extends AccountNamed {
  @Optional(is.text(100), 'What other firms see beside it, such as the name of the firm and its desk.')
  label?: string;
}

export const AccountPublished = defineEvent<Publication>({
  type: 'AccountPublished',
  summary: 'An account was put in the directory of those that take give-ups and transfers.',
  subjects: ({ account }) => [`account:${account}`],
});

export const AccountUnpublished = defineEvent<AccountNamed>({
  type: 'AccountUnpublished',
  summary: 'An account was taken out of the directory.',
  subjects: ({ account }) => [`account:${account}`],
});

export const publishAccount = defineCommand({
  name: 'publish-account',
  summary: "Show an account's id to every participant, so that they can pick it for a give-up or a transfer",
  body: Publication,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, publication) {
    const found = findAccount(state, publication.account);
    return isRejection(found) ? found : [AccountPublished(publication)];
  },
});

export const unpublishAccount = defineCommand({
  name: 'unpublish-account',
  summary: "Stop showing an account's id to other participants",
  body: AccountNamed,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account }) {
    const found = findAccount(state, account);
    return isRejection(found) ? found : [AccountUnpublished({ account })];
  },
});
