import type { Log } from '@seisan/kernel';
import type { LedgerPlace } from './data-directory';

/** How the node was started, for the providers that need to know. It is a class so that Nest can inject it. */
export abstract class Settings implements LedgerPlace {
  abstract readonly data: string;
  abstract readonly eventstore?: string;
  abstract readonly stream?: string;
  abstract readonly log: Log;
  /** The time that a reader has for each page of a feed. */
  abstract readonly stallMs: number;
  /** How long a list without `minPosition` waits for what has been written. */
  abstract readonly freshnessWaitMs: number;
}
