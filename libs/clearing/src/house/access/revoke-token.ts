import { Field, OWN_RULE, reject } from '@seisan/kernel';
import { recordId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { dropSecrets, type Secret, secretOf } from './state';

class RevokeToken {
  @Field(recordId, 'From the reply that issued it, or from /v1/tokens.')
  tokenId!: string;
}

export const TokenRevoked = defineEvent<RevokeToken>({
  type: 'TokenRevoked',
  summary: 'A token stopped working.',
  audience: 'confidential',
  subjects: ({ tokenId }) => [`token:${tokenId}`],
  evolve: ({ access }, { tokenId }) => dropSecrets(access, tokenId),
});

function isLastingOperator({ caller, expiresAt }: Secret): boolean {
  return caller.role === 'operator' && !caller.readOnly && expiresAt === undefined;
}

export const revokeToken = defineCommand({
  name: 'revoke-token',
  summary: 'Withdraw a token at once',
  body: RevokeToken,
  decide({ access }, { tokenId }) {
    if (!secretOf(access, tokenId)) {
      return reject('unknown-token', OWN_RULE, `No token in force has the id ${tokenId}.`, { tokenId });
    }
    const lasting = [...access.secrets.values()].filter(isLastingOperator);
    if (lasting.length > 0 && lasting.every(({ caller }) => caller.id === tokenId)) {
      const detail = 'Issue another operator token first, one that can write and does not expire.';
      return reject('last-operator-token', OWN_RULE, detail, { tokenId });
    }
    return [TokenRevoked({ tokenId })];
  },
});
