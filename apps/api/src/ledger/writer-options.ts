import { type ClearingState, RULEBOOK } from '@seisan/clearing';
import type { SequencerOptions } from '@seisan/engine';
import type { JournalStore } from '@seisan/journal';
import type { LedgerPlace } from './data-directory';
import { shapes } from './shapes';

export interface WriterOptions
  extends
    LedgerPlace,
    Pick<SequencerOptions<ClearingState>, 'announce' | 'clock' | 'commitBytes' | 'log' | 'patienceMs'> {}

export function sequencerOptions(
  { data, announce, clock, commitBytes, patienceMs, log }: WriterOptions,
  journal: JournalStore,
): SequencerOptions<ClearingState> {
  return {
    rulebook: RULEBOOK,
    journal,
    directory: data,
    fingerprint: shapes().state,
    announce,
    clock,
    commitBytes,
    patienceMs,
    resumesInBackground: true,
    keepsDays: true,
    log,
  };
}
