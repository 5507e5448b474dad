import { type ClockTrust, type Context, tokyoTime } from '@seisan/kernel';

export type Reading = Pick<Context, 'now' | 'doubtedTime'>;

/**
 * A live ledger's time. It follows the host's clock, but never goes back; and when that clock jumps, it goes on from
 * the last time that it believed, by the time that has really gone by.
 */
export class LedgerClock {
  /** The last reading of the host's clock that was believed, with the monotonic clock's at that moment. */
  private believed: { hostMs: number; monotonicMs: number } | undefined;
  private latestMs = 0;
  private isStarting = true;
  private accepted: ClockTrust['accepted'];

  constructor(
    private readonly host: () => number,
    private readonly monotonic: () => number,
  ) {}

  /** The host's, which says when to look at the time again. */
  get second(): number {
    return Math.floor(this.host() / 1000);
  }

  /** With the time of the journal's last commit. */
  resume(lastCommitAt: string, { accepted }: ClockTrust): void {
    this.latestMs = Math.max(this.latestMs, Date.parse(lastCommitAt));
    if (!this.isStarting) return;
    this.accepted = accepted;
    // Nothing has been recorded at the accepted time yet: after a step back, the ledger waits for the host.
    this.believe(Date.parse(accepted && lastCommitAt <= accepted.from ? accepted.to : lastCommitAt));
  }

  read({ jumpMs, downtimeMs, accepted }: ClockTrust): Reading {
    if (accepted && (accepted.to !== this.accepted?.to || accepted.from !== this.accepted.from)) {
      this.accepted = accepted;
      this.believe(Date.parse(accepted.to));
    }
    const hostMs = this.host();
    const expectedMs = this.believed
      ? this.believed.hostMs + this.monotonic() - this.believed.monotonicMs
      : hostMs;
    const driftMs = hostMs - expectedMs;
    const isSound = driftMs >= -jumpMs && driftMs <= (this.isStarting ? downtimeMs : jumpMs);
    this.isStarting = false;
    if (isSound) this.believe(hostMs);
    this.latestMs = Math.max(this.latestMs, isSound ? hostMs : expectedMs);
    const now = tokyoTime(this.latestMs);
    return isSound ? { now } : { now, doubtedTime: tokyoTime(hostMs) };
  }

  private believe(hostMs: number): void {
    this.believed = { hostMs, monotonicMs: this.monotonic() };
  }
}
