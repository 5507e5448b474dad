import type { Identify } from '../http/authentication';

/** The check of a token, for a reply that lasts long enough to need it again. It is a class so that Nest can inject it. */
export abstract class Authenticator {
  abstract readonly identify: Identify;
}
