import type { Caller, Role } from '@seisan/kernel';

/** What one caller may send in a second. A request counts as one, a batch as its commands, and a block as its rows. */
export type RateLimits = Readonly<Record<Role, number>>;

/** A market feed, or an operator loading one, is held back by nothing but the ledger's own speed. */
export const DEFAULT_RATE_LIMITS: RateLimits = {
  operator: 1_000_000,
  market: 1_000_000,
  participant: 5000,
  auditor: 5000,
  regulator: 5000,
};

const SWEEP_EVERY_MS = 60_000;

/** An allowance refills steadily, and holds a second's worth. */
const BURST_MS = 1000;

/** Each caller's allowance, kept as the time at which it will be full again. */
export class RateLimiter {
  private readonly fullAtMs = new Map<string, number>();
  private sweptAtMs = 0;

  constructor(
    private readonly limits: RateLimits,
    private readonly clock: () => number = () => performance.now(),
  ) {}

  /** Counts one request. If there is no room for it, gives the seconds to wait instead. */
  admit(caller: Caller): number | undefined {
    const owedMs = (this.fullAtMs.get(caller.id) ?? 0) - this.clock();
    const waitMs = owedMs - (BURST_MS - this.costMs(caller, 1));
    if (waitMs > 0) return Math.ceil(waitMs / 1000);
    this.charge(caller, 1);
    return undefined;
  }

  /** May overdraw the allowance, so that a batch larger than it is still possible, and paid for afterwards. */
  charge(caller: Caller, count: number): void {
    const nowMs = this.clock();
    this.fullAtMs.set(
      caller.id,
      Math.max(this.fullAtMs.get(caller.id) ?? 0, nowMs) + this.costMs(caller, count),
    );
    if (nowMs - this.sweptAtMs < SWEEP_EVERY_MS) return;
    this.sweptAtMs = nowMs;
    for (const [id, fullAtMs] of this.fullAtMs) if (fullAtMs < nowMs) this.fullAtMs.delete(id);
  }

  private costMs({ role }: Caller, count: number): number {
    return (1000 * count) / this.limits[role];
  }
}
