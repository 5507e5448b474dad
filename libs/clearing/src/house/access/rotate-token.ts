import { Field, is, known, OWN_RULE, reject, tokyoTime } from '@seisan/kernel';
import { defineCommand, defineEvent } from '../define';
import { secretHash } from './issue-token';
import { type AccessState, dropSecrets } from './state';

class RotateToken {
  @Field(secretHash, 'Of the secret that the request came with.')
  replaces!: string;

  @Field(secretHash)
  hash!: string;

  @Field(is.instant, "When the old secret stops working, on the host's clock.")
  retiresAt!: string;
}

type Rotation = RotateToken & { readonly tokenId: string };

/** A holder that never saw the reply can rotate again with its old secret, but cannot so prolong that secret. */
export function replaceSecret(access: AccessState, { tokenId, replaces, hash, retiresAt }: Rotation): void {
  const { retiresAt: already = retiresAt, ...secret } = known(access.secrets.get(replaces), 'the old secret');
  dropSecrets(access, tokenId);
  access.secrets.set(hash, secret);
  access.secrets.set(replaces, {
    ...secret,
    retiresAt: already < retiresAt ? already : retiresAt,
  });
}

export const TokenRotated = defineEvent<Rotation>({
  type: 'TokenRotated',
  summary: 'A token was given a new secret.',
  audience: 'confidential',
  subjects: ({ tokenId }) => [`token:${tokenId}`],
  evolve: ({ access }, rotation) => replaceSecret(access, rotation),
});

export const rotateToken = defineCommand({
  name: 'rotate-token',
  summary: 'Give a token a new secret. It keeps its id, its rights and its expiry',
  body: RotateToken,
  internal: true,
  actsFor: ({ replaces }, { access }) => access.secrets.get(replaces)?.caller.participant,
  decide({ access }, body, { caller }) {
    if (access.secrets.get(body.replaces)?.caller.id === caller.id) {
      return [TokenRotated({ tokenId: caller.id, ...body, retiresAt: tokyoTime(body.retiresAt) })];
    }
    return reject('unknown-token', OWN_RULE, 'Only a token that this ledger issued can be rotated here.');
  },
});
