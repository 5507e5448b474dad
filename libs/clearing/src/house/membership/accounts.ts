import {
  type DomainEvent,
  entryOf,
  known,
  OWN_RULE,
  reject,
  type Rejection,
  type Subject,
} from '@seisan/kernel';
import { defineEvent } from '../define';
import type { HouseState } from '../state';
import { participantNamed } from './members';
import type { Account, AccountKind, Participant } from './state';

/** A participant's instruction posts to each of its accounts, and has to fit in one commit. */
const MAX_ACCOUNTS = 2000;

export interface Holders {
  /** Who answers to the clearing house. */
  readonly participant: string;
  /** The non-clearing participant whose business it is, if it is one's. */
  readonly nonClearing?: string;
}

/** `kind` is what the account is to the firm whose business it holds. */
export function accountUnder({ participant, nonClearing }: Holders, id: string, kind: AccountKind): Account {
  return nonClearing === undefined
    ? { id, participant, kind }
    : { id, participant, kind: 'customer', heldFor: { firm: nonClearing, kind } };
}

/**
 * SEC-10, 24, 43: open contracts pass to another participant. Their accounts keep their ids and everything in
 * them, so this holds for every product. It does not name the former participant, nor is it shown to it.
 */
export const AccountsMoved = defineEvent<
  Holders & { readonly accounts: readonly string[]; readonly rule: string }
>({
  type: 'AccountsMoved',
  summary: 'Accounts passed to another participant, with all that is in them.',
  subjects: ({ accounts }) => accounts.map((account): Subject => `account:${account}`),
  evolve(state, moved) {
    const formers = new Set<string>();
    for (const id of moved.accounts) {
      const { participant, kind, heldFor } = known(state.membership.accounts.get(id), id);
      formers.add(participant);
      state.membership.accounts.set(id, accountUnder(moved, id, heldFor?.kind ?? kind));
    }
    const ids = new Set(moved.accounts);
    for (const former of formers) {
      const member = participantNamed(state, former);
      member.accounts = member.accounts.filter((id) => !ids.has(id));
    }
    participantNamed(state, moved.participant).accounts.push(...ids);
    const firm =
      moved.nonClearing === undefined ? undefined : state.membership.nonClearing.get(moved.nonClearing);
    if (firm) {
      firm.agent = moved.participant;
      firm.accounts.splice(0, Infinity, ...ids);
    }
  },
});

/** Passes on all that one participant answers for. Its non-clearing participants keep what is theirs. */
export function moveAllAccounts(
  state: HouseState,
  from: Participant,
  to: Holders,
  rule: string,
): DomainEvent[] {
  const byFirm = new Map<string | undefined, string[]>();
  for (const id of from.accounts) {
    entryOf(byFirm, state.membership.accounts.get(id)?.heldFor?.firm ?? to.nonClearing, () => []).push(id);
  }
  return Array.from(byFirm, ([nonClearing, accounts]) =>
    AccountsMoved({ participant: to.participant, nonClearing, accounts, rule }),
  );
}

export function refuseUnlessRoomForAccounts({ accounts }: Participant, more: number): Rejection | undefined {
  if (accounts.length + more <= MAX_ACCOUNTS) return undefined;
  const detail = `A participant answers for at most ${MAX_ACCOUNTS} accounts.`;
  return reject('too-many-accounts', OWN_RULE, detail, { limit: MAX_ACCOUNTS });
}
