import { randomBytes } from 'node:crypto';
import { type ClearingState, issueToken, rotateToken, RULEBOOK, type TokenGrant } from '@seisan/clearing';
import type { Instruction } from '@seisan/engine';
import { sha256 } from '@seisan/journal';
import { known } from '@seisan/kernel';

interface Minted {
  /** Shown once. It is not stored, journalled or logged. */
  readonly token: string;
  /** The command that puts its hash in the journal. */
  readonly instruction: Instruction<ClearingState>;
}

function newSecret(): string {
  return `seisan_${randomBytes(32).toString('base64url')}`;
}

export function mintToken(grant: TokenGrant): Minted & { readonly tokenId: string } {
  const token = newSecret();
  const tokenId = `token-${randomBytes(8).toString('hex')}`;
  const body = Object.assign({ tokenId, hash: sha256(token) }, grant);
  // The rulebook's form of the command is the one that waits for a second approval.
  const command = known(RULEBOOK.commands.get(issueToken.name), issueToken.name);
  return { token, tokenId, instruction: { command, body } };
}

export function mintReplacement(old: string, retiresAtMs: number): Minted {
  const token = newSecret();
  const body = { replaces: sha256(old), hash: sha256(token), retiresAt: new Date(retiresAtMs).toISOString() };
  return { token, instruction: { command: rotateToken, body } };
}
