import { Injectable } from '@nestjs/common';
import type { DurableEvent } from '@seisan/engine';
import type { Caller } from '@seisan/kernel';
import { Settings } from '../ledger/settings';

interface Cause {
  readonly callerId: string;
  readonly key: string | undefined;
}

/** The work that sagas have under way, so that a request can be answered after what follows from it is done. */
@Injectable()
export class FollowUps {
  private readonly underWay = new Map<Promise<void>, Cause | undefined>();

  constructor(private readonly settings: Settings) {}

  /** Never fails: the event stands whether or not what follows from it can be done now. */
  track(cause: DurableEvent | undefined, work: Promise<void>): Promise<void> {
    const done: Promise<void> = work
      .catch((error: unknown) =>
        this.settings.log.error({ err: error, position: cause?.position }, 'A follow-up failed'),
      )
      .finally(() => this.underWay.delete(done));
    const header = cause?.header;
    this.underWay.set(done, header && { callerId: header.caller.id, key: header.idempotency?.key });
    return done;
  }

  /** What follows from the events of one request. Other requests do not wait for it. */
  causedBy(caller: Caller, idempotencyKey: string | undefined): Promise<void>[] {
    if (this.underWay.size === 0) return [];
    return [...this.underWay]
      .filter(([, cause]) => cause?.callerId === caller.id && cause.key === idempotencyKey)
      .map(([done]) => done);
  }

  async allDone(): Promise<void> {
    await Promise.all(this.underWay.keys());
  }
}
