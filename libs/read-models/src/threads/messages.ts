import type { Head, JournalLocation } from '@seisan/journal';
import type { Holders } from './token-holders';

export interface ThreadData {
  readonly journal: JournalLocation;
  /** The read models' database. */
  readonly file: string;
  /** Stands for the running code: read models made by other code are rebuilt. */
  readonly fingerprint: string;
}

/** From the projector: once when it has opened, and after each transaction. */
export interface Progress extends Head {
  /** The tokens in force at that position, when they have changed. */
  readonly holders?: Holders;
}

/** An interruption is why the projector had to subscribe again. */
export type Report = Progress | { readonly interruption: string };
