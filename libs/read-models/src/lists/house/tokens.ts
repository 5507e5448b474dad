import { fields, TokenGrant, TokenIssued, TokenRevoked, TokenRotated } from '@seisan/clearing';
import { Field, is, Optional } from '@seisan/kernel';
import { defineView } from '../../view';

class TokenItem extends TokenGrant {
  @Field(fields.recordId) tokenId!: string;
  @Field(is.instant) issuedAt!: string;
  @Optional(is.instant) rotatedAt?: string;
  @Optional(
    is.text(300),
    'The one user who could have had it made alone. It cannot approve what that user asks for.',
  )
  answersTo?: string;
  @Field(is.oneOf(['active', 'revoked']), 'An active token stops working at its `expiresAt`.') status!:
    'active' | 'revoked';
}

export const tokens = defineView({
  name: 'tokens',
  summary: 'Who has been given access. The tokens themselves are stored nowhere',
  item: TokenItem,
  audience: 'confidential',
  keyOf: ({ tokenId }) => tokenId,
  filterBy: ['role', 'participant', 'user', 'status'],
  project: (on) => [
    on(TokenIssued, (rows, { hash, ...grant }, { header }) =>
      rows.put({ ...grant, issuedAt: header.recordedAt, status: 'active' }),
    ),
    on(TokenRotated, (rows, { tokenId }, { header }) =>
      rows.patch(tokenId, { rotatedAt: header.recordedAt }),
    ),
    on(TokenRevoked, (rows, { tokenId }) => rows.patch(tokenId, { status: 'revoked' })),
  ],
});
