import { Field, is, isRejection, malformed, Optional, type Role, ROLES } from '@seisan/kernel';
import { name, participantId, recordId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { findParticipant } from '../membership/members';

export class TokenGrant {
  @Field(is.oneOf(ROLES))
  role!: Role;

  @Optional(
    participantId,
    'A clearing or non-clearing participant. Required for that role, and for no other.',
  )
  participant?: string;

  @Optional(name, 'Who holds it, for the list of tokens.')
  label?: string;
}

/** The token itself never reaches the ledger: it is 256 random bits, so its hash gives nothing away. */
class IssueToken extends TokenGrant {
  @Field(recordId)
  tokenId!: string;

  @Field(is.matching(/^[0-9a-f]{64}$/, 'a SHA-256 hash', ''))
  hash!: string;
}

export const TokenIssued = defineEvent<IssueToken>({
  type: 'TokenIssued',
  audience: 'confidential',
  subjects: ({ tokenId }) => [`token:${tokenId}`],
  evolve({ access }, { tokenId, hash, role, participant }) {
    access.callers.set(hash, { id: tokenId, role, participant });
  },
});

export const issueToken = defineCommand({
  name: 'issue-token',
  summary: 'Grant access',
  body: IssueToken,
  internal: true,
  decide(state, body) {
    if ((body.role === 'participant') !== (body.participant !== undefined)) {
      return malformed([
        { field: 'participant', message: 'goes with the participant role, and only with it' },
      ]);
    }
    if (body.participant !== undefined && !state.membership.nonClearing.has(body.participant)) {
      const participant = findParticipant(state, body.participant);
      if (isRejection(participant)) return participant;
    }
    return [TokenIssued(body)];
  },
});
