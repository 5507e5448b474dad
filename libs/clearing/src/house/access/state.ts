import type { Caller } from '@seisan/kernel';

export interface AccessState {
  /** By the SHA-256 of the token. Revoked tokens are dropped. */
  readonly callers: Map<string, Caller>;
}

export function noTokens(): AccessState {
  return { callers: new Map() };
}
