import { SetMetadata } from '@nestjs/common';
import type { Role } from '@seisan/kernel';

interface Permission {
  /** Completes "The market role may not …". */
  readonly action: string;
  allows(role: Role): boolean;
}

/** Given the `:name` or `:kind` in a route's path. */
export type Policy = (name: string) => Permission | undefined;

export const POLICY = Symbol('policy');

/** Every route under /v1 says who may use it, with this or with `RolesByName`. */
export function Roles(roles: readonly Role[], action: string): MethodDecorator {
  const permission: Permission = { action, allows: (role) => roles.includes(role) };
  return SetMetadata<symbol, Policy>(POLICY, () => permission);
}

/** For a route that serves a whole catalogue. A name that is not in it is left to the route, which answers 404. */
export function RolesByName<Entry>(
  catalogue: ReadonlyMap<string, Entry>,
  verb: string,
  may: (role: Role, entry: Entry) => boolean,
): MethodDecorator {
  return SetMetadata<symbol, Policy>(POLICY, (name) => {
    const entry = catalogue.get(name);
    return entry === undefined
      ? undefined
      : { action: `${verb} ${name}`, allows: (role) => may(role, entry) };
  });
}

export const OPEN_TO_READ_ONLY = Symbol('open to read-only tokens');

/** A read-only token can use no POST but those that say so. */
export function OpenToReadOnly(): MethodDecorator {
  return SetMetadata(OPEN_TO_READ_ONLY, true);
}
