import { type Caller, isRejection, known, OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { CCP } from '../books/chart';
import type { Qualification } from '../services';
import type { HouseState } from '../state';
import { refuseIfRestricted } from './restrictions';
import type { Account, NonClearingParticipant, Participant } from './state';

export function findParticipant(state: HouseState, participant: string): Participant | Rejection {
  return (
    state.membership.participants.get(participant) ??
    reject('unknown-participant', 'SEC-5', `${participant} is not a clearing participant.`, { participant })
  );
}

export function findNonClearing(state: HouseState, firm: string): NonClearingParticipant | Rejection {
  return (
    state.membership.nonClearing.get(firm) ??
    reject('unknown-non-clearing-participant', 'SEC-39', `${firm} is not a non-clearing participant.`, {
      firm,
    })
  );
}

export function nonClearingNamed({ membership }: HouseState, firm: string): NonClearingParticipant {
  return known(membership.nonClearing.get(firm), firm);
}

export function findAccount(state: HouseState, account: string): Account | Rejection {
  return (
    state.membership.accounts.get(account) ??
    reject('unknown-account', 'SEC-5', `There is no account ${account}.`, { account })
  );
}

/** A participant known to exist. */
export function participantNamed({ membership }: HouseState, participant: string): Participant {
  return known(membership.participants.get(participant), participant);
}

/** The participant that answers for an account known to exist. */
export function participantOf({ membership }: HouseState, account: string): Participant {
  const { participant } = known(membership.accounts.get(account), 'an account');
  return known(membership.participants.get(participant), "an account's participant");
}

/** A participant's own id, and those of the firms that have merged into it. */
export function namesOf({ membership }: HouseState, participant: string): string[] {
  const merged = [...membership.participants.values()].filter(({ successor }) => successor === participant);
  return [participant, ...merged.map(({ id }) => id)];
}

export function houseAccountOf(participant: string): string {
  return `${participant}-H`;
}

/** Whether the caller may act for this account or participant. */
export function owns(state: HouseState, caller: Caller, id: string): boolean {
  if (caller.role !== 'participant') return true;
  const account = state.membership.accounts.get(id);
  const holders = account
    ? [account.participant, account.heldFor?.firm]
    : [id, state.membership.participants.get(id)?.successor];
  return holders.some((holder) => holder !== undefined && holder === caller.participant);
}

/** Participants and accounts both own balances, so they share one set of names. */
export function refuseIfIdTaken(
  { membership: { participants, nonClearing, accounts } }: HouseState,
  ids: readonly string[],
): Rejection | undefined {
  const id = ids.find(
    (each) => each === CCP || [participants, nonClearing, accounts].some((names) => names.has(each)),
  );
  return id === undefined ? undefined : reject('id-taken', OWN_RULE, `The id ${id} is in use.`, { id });
}

export function refuseIfDefaulted({ id, status }: Participant): Rejection | undefined {
  if (status !== 'defaulted') return undefined;
  return reject('participant-in-default', 'SEC-76', `${id} is in default.`, { participant: id });
}

export function refuseIfMerged({ id, status }: Participant): Rejection | undefined {
  if (status !== 'merged') return undefined;
  return reject('participant-merged', 'SEC-24', `${id} has merged into another.`, { participant: id });
}

export function refuseUnlessQualified(
  { id, qualifications }: Participant,
  qualification: Qualification,
): Rejection | undefined {
  if (qualifications.has(qualification)) return undefined;
  const detail = `${id} does not hold the ${qualification} qualification.`;
  return reject('not-qualified', 'SEC-5', detail, { participant: id, qualification });
}

/** The one gate: whether the clearing house will become this account's counterparty in a product. */
export function refuseUnlessAbleToClear(
  state: HouseState,
  accountId: string,
  qualification: Qualification,
): Rejection | undefined {
  const account = findAccount(state, accountId);
  if (isRejection(account)) return account;
  const participant = participantNamed(state, account.participant);
  return (
    refuseUnlessQualified(participant, qualification) ??
    refuseIfDefaulted(participant) ??
    refuseIfRestricted(state, participant, account, qualification)
  );
}

/**
 * The gate as a sender may know it. Whether another firm is suspended, stopped or leaving is not the sender's to
 * learn, even from being let through, so that is asked only when the other firm answers for itself.
 */
export function refuseUnlessOpenToOffers(
  state: HouseState,
  caller: Caller,
  accountId: string,
  qualification: Qualification,
): Rejection | undefined {
  if (owns(state, caller, accountId)) return refuseUnlessAbleToClear(state, accountId, qualification);
  const account = findAccount(state, accountId);
  if (isRejection(account)) return account;
  const participant = participantNamed(state, account.participant);
  return refuseUnlessQualified(participant, qualification) ?? refuseIfDefaulted(participant);
}
