import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { EventBus } from '@nestjs/cqrs';
import { WriterLoaded } from '@seisan/engine';
import type { Subscription } from 'rxjs';
import { Ledger } from '../ledger/ledger';
import { FollowUps } from './follow-ups';

/**
 * Publishes each event on the bus once it is durable. The bus itself keeps nothing, so `WriterLoaded` is published
 * whenever events may have been missed, and a saga then finds in the state what is still owed.
 */
@Injectable()
export class EventRelay implements OnApplicationBootstrap, OnModuleDestroy {
  private subscription: Subscription | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly bus: EventBus,
    private readonly followUps: FollowUps,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    this.subscription = this.ledger.announcements.subscribe((event) => void this.bus.publish(event));
    if (this.ledger.writer) this.bus.publish(new WriterLoaded());
    await this.followUps.allDone();
  }

  /** The sagas stop listening after this, so the requests in the writer's queue have their turn first. */
  async onModuleDestroy(): Promise<void> {
    const { writer } = this.ledger;
    if (writer?.waiting) await writer.inspect(() => undefined).catch(() => undefined);
    this.subscription?.unsubscribe();
    await this.followUps.allDone();
  }
}
