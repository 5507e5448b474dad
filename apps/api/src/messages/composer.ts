import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { type Caller, unavailable } from '@seisan/kernel';
import type { Filters } from '@seisan/read-models';
import { Thread } from '@seisan/threads';
import type { Wrapping } from './composition';

export interface Order {
  /** The read models' database. */
  readonly file: string;
  /** Whose view of the books it is made from. */
  readonly caller: Caller;
  readonly position: number;
  readonly wrapping: Wrapping;
  readonly subject:
    { readonly instruction: string } | { readonly message: string; readonly parameters: Filters };
}

const MAX_WAITING = 100;

/** Writes messages on a thread of its own, started for the first, so that a large one holds up no trade or list. */
@Injectable()
export class Composer implements OnApplicationShutdown {
  private readonly thread = new Thread<Order, string>(require.resolve('./composer.worker'), {
    refusalWhenStopped: () => unavailable('shutting-down', 'The ledger is shutting down.'),
  });

  async compose(order: Order): Promise<string> {
    if (this.thread.waiting >= MAX_WAITING)
      throw unavailable('queue-full', `${MAX_WAITING} messages are waiting to be written.`);
    return this.thread.call(order);
  }

  /** By now the requests under way have been answered. */
  onApplicationShutdown(): Promise<void> {
    return this.thread.terminate();
  }
}
