import { type DomainEvent, Field, is, isRejection, Optional, OWN_RULE, reject } from '@seisan/kernel';
import { accountId, participantId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { accountUnder, type Holders, refuseUnlessRoomForAccounts } from './accounts';
import { firstAccountsOf } from './firms';
import {
  findParticipant,
  nonClearingNamed,
  participantNamed,
  refuseIfDefaulted,
  refuseIfIdTaken,
  refuseIfMerged,
} from './members';
import { ACCOUNT_KINDS, type AccountKind } from './state';

export const AccountOpened = defineEvent<Holders & { account: string; kind: AccountKind }>({
  type: 'AccountOpened',
  summary: 'An account was opened.',
  subjects: ({ account, participant }) => [`account:${account}`, `participant:${participant}`],
  evolve(state, opened) {
    const { account, participant, nonClearing, kind } = opened;
    state.membership.accounts.set(account, accountUnder(opened, account, kind));
    participantNamed(state, participant).accounts.push(account);
    if (nonClearing !== undefined) nonClearingNamed(state, nonClearing).accounts.push(account);
  },
});

/** A firm's house and customer accounts: under an agent, if it is a non-clearing participant (SEC-42). */
export function openFirstAccounts(firm: string, agent?: string): DomainEvent[] {
  const [house, customer] = firstAccountsOf(firm);
  const holders = agent === undefined ? { participant: firm } : { participant: agent, nonClearing: firm };
  return [
    AccountOpened({ account: house, ...holders, kind: 'house' }),
    AccountOpened({ account: customer, ...holders, kind: 'customer' }),
  ];
}

class OpenAccount {
  @Field(participantId, 'A clearing or non-clearing participant.')
  participant!: string;

  @Field(accountId, 'Starts with the participant\'s id and "-".')
  account!: string;

  @Optional(is.oneOf(ACCOUNT_KINDS), '`customer` unless given.')
  kind?: AccountKind;
}

export const openAccount = defineCommand({
  name: 'open-account',
  summary: 'Open a further account, margined apart from the others',
  body: OpenAccount,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, { participant, account, kind = 'customer' }) {
    const firm = state.membership.nonClearing.get(participant);
    const member = findParticipant(state, firm?.agent ?? participant);
    if (isRejection(member)) return member;
    const merged = refuseIfMerged(member);
    if (merged) return merged;
    if (!account.startsWith(`${participant}-`)) {
      const detail = `An account of ${participant} has an id that starts with "${participant}-".`;
      return reject('account-id-not-prefixed', OWN_RULE, detail, { account });
    }
    return (
      refuseUnlessRoomForAccounts(member, 1) ??
      refuseIfDefaulted(member) ??
      refuseIfIdTaken(state, [account]) ?? [
        AccountOpened({ account, participant: member.id, ...(firm && { nonClearing: firm.id }), kind }),
      ]
    );
  },
});
