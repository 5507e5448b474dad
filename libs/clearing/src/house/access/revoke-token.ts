import { Field, OWN_RULE, reject } from '@seisan/kernel';
import { recordId } from '../../fields';
import { defineCommand, defineEvent } from '../define';

class RevokeToken {
  @Field(recordId, 'From the reply that issued it, or from /v1/tokens.')
  tokenId!: string;
}

export const TokenRevoked = defineEvent<RevokeToken>({
  type: 'TokenRevoked',
  audience: 'confidential',
  subjects: ({ tokenId }) => [`token:${tokenId}`],
  evolve({ access }, { tokenId }) {
    for (const [hash, caller] of access.callers) if (caller.id === tokenId) access.callers.delete(hash);
  },
});

export const revokeToken = defineCommand({
  name: 'revoke-token',
  summary: 'Withdraw a token at once',
  body: RevokeToken,
  decide({ access }, { tokenId }) {
    const callers = [...access.callers.values()];
    if (!callers.some(({ id }) => id === tokenId)) {
      return reject('unknown-token', OWN_RULE, `No token in force has the id ${tokenId}.`, { tokenId });
    }
    if (!callers.some(({ id, role }) => role === 'operator' && id !== tokenId)) {
      return reject('last-operator-token', OWN_RULE, 'Issue another operator token first.', { tokenId });
    }
    return [TokenRevoked({ tokenId })];
  },
});
