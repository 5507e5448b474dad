import type { Head, JournalLocation } from '@seisan/journal';
import type { Shapes } from '../upgrade';
import type { Holders } from './token-holders';

export interface ThreadData {
  readonly journal: JournalLocation;
  /** The read models' database. */
  readonly file: string;
  /** Of the running code. What other code made in another shape is rebuilt. */
  readonly shapes: Shapes;
  /** For a node that has no writer to keep the state of each day. */
  readonly keepsDays?: boolean;
}

/** From the projector: once when it has opened, and after each transaction. */
export interface Progress extends Head {
  /** The views that an upgrade has emptied, and that are not whole again yet. */
  readonly rebuilding: readonly string[];
  /** The tokens in force at that position, when they have changed. */
  readonly holders?: Holders;
  /** With `keepsDays`: the position of a close that has ended since the last report. */
  readonly closedAt?: number;
}

/** An interruption is why the projector had to subscribe again. */
export type Report = Progress | { readonly interruption: string };
