import {
  Field,
  is,
  isRejection,
  malformed,
  Optional,
  type Role,
  ROLES,
  SYSTEM,
  tokyoTime,
  userOf,
} from '@seisan/kernel';
import { name, participantId, recordId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { findParticipant } from '../membership/members';
import { type AccessState, answersTo, UNRECORDED_ISSUER } from './state';

export const userName = is.matching(
  /^[A-Za-z0-9][A-Za-z0-9_.@-]{0,63}$/,
  'a name of up to 64 letters, digits, "_", ".", "@" and "-", such as "day-desk"',
  'day-desk',
);

export const secretHash = is.matching(/^[0-9a-f]{64}$/, 'a SHA-256 hash', '');

export class TokenGrant {
  @Field(is.oneOf(ROLES))
  role!: Role;

  @Optional(
    participantId,
    'A clearing or non-clearing participant. Required for that role, and for no other.',
  )
  participant?: string;

  @Optional(name, 'What it is for, for the list of tokens.')
  label?: string;

  @Optional(userName, 'The person or program that holds it. Without one, the token is a user of its own.')
  user?: string;

  @Optional(is.instant, "When it stops working, on the host's clock. Never, unless given.")
  expiresAt?: string;

  @Optional(is.flag, 'It reads and asks what its role may, and sends nothing.')
  readOnly?: boolean;
}

/** The token itself never reaches the ledger: it is 256 random bits, so its hash gives nothing away. */
class IssueToken extends TokenGrant {
  @Field(recordId)
  tokenId!: string;

  @Field(secretHash)
  hash!: string;
}

type IssuedToken = IssueToken & { readonly answersTo?: string };

export function addSecret({ secrets }: AccessState, issued: IssuedToken): void {
  const { tokenId: id, role, participant, user, readOnly, expiresAt } = issued;
  const caller = { id, role, participant, user, readOnly };
  secrets.set(issued.hash, {
    caller,
    expiresAt: expiresAt && tokyoTime(expiresAt),
    answersTo: issued.answersTo ?? UNRECORDED_ISSUER,
  });
}

export const TokenIssued = defineEvent<IssuedToken>({
  type: 'TokenIssued',
  summary: 'A token was issued. Only its hash is recorded.',
  audience: 'confidential',
  subjects: ({ tokenId }) => [`token:${tokenId}`],
  evolve: ({ access }, issued) => addSecret(access, issued),
});

export const issueToken = defineCommand({
  name: 'issue-token',
  summary: 'Issue an access token for a role',
  body: IssueToken,
  internal: true,
  secondApproval: {
    isNeeded: (_state, { role, user, readOnly }, caller, isOn) =>
      isOn && role === 'operator' && !readOnly && user !== userOf(caller),
  },
  decide(state, body, { caller, approvedBy }) {
    if ((body.role === 'participant') !== (body.participant !== undefined)) {
      return malformed([
        { field: 'participant', message: 'goes with the participant role, and only with it' },
      ]);
    }
    if (body.participant !== undefined && !state.membership.nonClearing.has(body.participant)) {
      const participant = findParticipant(state, body.participant);
      if (isRejection(participant)) return participant;
    }
    // Whoever holds the journal itself, or two users together, can make a user who answers to nobody else.
    const standsAlone = caller.id === SYSTEM.id || approvedBy !== undefined;
    const maker = standsAlone ? (body.user ?? body.tokenId) : answersTo(state.access, caller);
    return [TokenIssued({ ...body, answersTo: maker })];
  },
});
