export const ROLES = ['operator', 'market', 'participant', 'auditor', 'regulator'] as const;
export type Role = (typeof ROLES)[number];

/** Who sent a command. It is recorded in every commit. */
export interface Caller {
  /** A token's id, never the token. */
  readonly id: string;
  readonly role: Role;
  /** Set when, and only when, the role is `participant`. */
  readonly participant?: string;
  /** The person or program whose token it is, if it was issued to a name. */
  readonly user?: string;
  readonly readOnly?: boolean;
}

/** The ledger acting by itself, as when a deadline passes. */
export const SYSTEM: Caller = { id: 'system', role: 'operator' };

/** A token that was issued to no name is a user of its own. */
export function userOf({ id, user }: Caller): string {
  return user ?? id;
}
