import { type Caller, type TokyoTime, userOf } from '@seisan/kernel';

/** One secret that is in force. A token that is being rotated has two. */
export interface Secret {
  readonly caller: Caller;
  /** The one user who could have had it made with nobody else's help. Two tokens with the same one are one voice. */
  readonly answersTo: string;
  /** On the host's clock, even on a simulated ledger. */
  readonly expiresAt?: TokyoTime;
  /** When it stops because it has been rotated. */
  readonly retiresAt?: TokyoTime;
}

export interface AccessState {
  /** By their SHA-256. Those of a revoked token are dropped. */
  readonly secrets: Map<string, Secret>;
}

/** Stands for whoever issued a token before issuers were recorded: it may have been one person every time. */
export const UNRECORDED_ISSUER = '(unrecorded)';

export function noTokens(): AccessState {
  return { secrets: new Map() };
}

export function holderAt(secret: Secret | undefined, now: TokyoTime): Caller | undefined {
  const ends = [secret?.expiresAt, secret?.retiresAt];
  return ends.some((end) => end !== undefined && end <= now) ? undefined : secret?.caller;
}

export function secretOf({ secrets }: AccessState, tokenId: string): Secret | undefined {
  for (const secret of secrets.values()) if (secret.caller.id === tokenId) return secret;
  return undefined;
}

/** The user of an identity provider was made by nobody here. */
export function answersTo(access: AccessState, caller: Caller): string {
  return secretOf(access, caller.id)?.answersTo ?? userOf(caller);
}

export function dropSecrets({ secrets }: AccessState, tokenId: string): void {
  for (const [hash, { caller }] of secrets) if (caller.id === tokenId) secrets.delete(hash);
}
