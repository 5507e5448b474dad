import {
  type Hazard,
  type Head,
  isLoss,
  type JournalStore,
  type Loss,
  requireInJournal,
} from '@seisan/journal';
import type { Log } from '@seisan/kernel';

const ROUND_MS = 1000;
const HAZARDS_EVERY_ROUNDS = 5;

export interface Sentried {
  /** The furthest that the node has read or written, along one unbroken chain of hashes. */
  seen(): Head;
  /** A loss that the node has come upon by itself. */
  found(): Loss | undefined;
  lost(loss: Loss): void;
}

/** Checks each second that the journal still holds all that this node has seen, and that its store means to keep it. */
export class JournalSentry {
  hazards: readonly Hazard[] = [];
  private ticker: NodeJS.Timeout | undefined;
  private rounds = 0;
  private isOnRound = false;

  constructor(
    private readonly journal: JournalStore,
    private readonly log: Log,
  ) {}

  /** Settings that cannot be read are worth an alert, but are not known to lose anything. */
  get isLosingEvents(): boolean {
    return this.hazards.some(({ kind }) => kind !== 'unreadable-settings');
  }

  start(node: Sentried): void {
    this.ticker = setInterval(() => void this.makeRound(node), ROUND_MS).unref();
  }

  stop(): void {
    clearInterval(this.ticker);
  }

  async lookForHazards(): Promise<void> {
    const hazards = await this.journal.hazards();
    for (const { kind, detail } of hazards) {
      if (!this.hazards.some((known) => known.detail === detail)) this.log.error({ kind }, detail);
    }
    this.hazards = hazards;
  }

  private async makeRound(node: Sentried): Promise<void> {
    if (this.isOnRound) return;
    this.isOnRound = true;
    try {
      const found = node.found();
      if (found) throw found;
      if (++this.rounds % HAZARDS_EVERY_ROUNDS === 0) await this.lookForHazards();
      await requireInJournal(this.journal, node.seen(), 'this node');
    } catch (error) {
      // A store that does not answer is the watch's to report.
      if (isLoss(error)) node.lost(error);
    } finally {
      this.isOnRound = false;
    }
  }
}
