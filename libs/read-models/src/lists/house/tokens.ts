import { fields, TokenGrant, TokenIssued, TokenRevoked } from '@seisan/clearing';
import { Field, is } from '@seisan/kernel';
import { defineView } from '../../view';

class TokenItem extends TokenGrant {
  @Field(fields.recordId) tokenId!: string;
  @Field(is.instant) issuedAt!: string;
  @Field(is.oneOf(['active', 'revoked'])) status!: 'active' | 'revoked';
}

export const tokens = defineView({
  name: 'tokens',
  summary: 'Who has been given access. The tokens themselves are stored nowhere',
  item: TokenItem,
  audience: 'confidential',
  keyOf: ({ tokenId }) => tokenId,
  filterBy: ['role', 'participant', 'status'],
  project: (on) => [
    on(TokenIssued, (rows, { hash, ...grant }, { header }) =>
      rows.put({ ...grant, issuedAt: header.recordedAt, status: 'active' }),
    ),
    on(TokenRevoked, (rows, { tokenId }) => rows.patch(tokenId, { status: 'revoked' })),
  ],
});
