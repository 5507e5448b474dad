import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Verdict } from '@seisan/audit';
import type { JournalLocation } from '@seisan/journal';
import { unavailable } from '@seisan/kernel';
import { Thread } from '@seisan/threads';
import { journalOf } from '../ledger/data-directory';
import { Settings } from '../ledger/settings';

/** Reads the journal through on a thread of its own. Those who ask while it does share the one reading. */
@Injectable()
export class Verifier implements OnModuleDestroy {
  private thread?: Thread<JournalLocation, Verdict>;
  private verdict?: Promise<Verdict>;

  constructor(private readonly settings: Settings) {}

  verify(): Promise<Verdict> {
    return (this.verdict ??= this.readThrough().finally(() => (this.verdict = undefined)));
  }

  async onModuleDestroy(): Promise<void> {
    await this.thread?.terminate();
  }

  /** A reading holds the whole state, so its thread is ended to give the memory back. */
  private async readThrough(): Promise<Verdict> {
    const thread = new Thread<JournalLocation, Verdict>(require.resolve('./verification.worker'), {
      refusalWhenStopped: () => unavailable('shutting-down', 'The ledger is shutting down.'),
    });
    this.thread = thread;
    return thread.call(journalOf(this.settings)).finally(() => thread.stop());
  }
}
