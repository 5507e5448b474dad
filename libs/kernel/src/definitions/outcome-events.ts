import type { RejectionData } from '../rejection';
import { defineEvent } from './event';

/** Journalled so that a refused request stays refused when it is sent again. */
export const CommandRejected = defineEvent<unknown, RejectionData>({
  type: 'CommandRejected',
  summary: 'A rule refused a command.',
});

/** An accepted command that had nothing to do still leaves a record of who sent it. */
export const NothingChanged = defineEvent<unknown, Record<string, never>>({
  type: 'NothingChanged',
  summary: 'A command was accepted, and had nothing to do.',
});
