import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { DurableEvent } from '@seisan/engine';
import type { IsoDate } from '@seisan/kernel';
import { FollowUps } from '../events/follow-ups';
import { Notary } from './notary';

/** Signs every close that has no signature yet. */
export class SignCloses extends Command<void> {
  constructor(readonly cause?: DurableEvent<{ readonly date: IsoDate }>) {
    super();
  }
}

@CommandHandler(SignCloses)
export class SignClosesHandler implements ICommandHandler<SignCloses> {
  constructor(
    private readonly notary: Notary,
    private readonly followUps: FollowUps,
  ) {}

  execute({ cause }: SignCloses): Promise<void> {
    const close = cause && { date: cause.data.date, ...cause.commit };
    return this.followUps.track(cause, this.notary.sign(close));
  }
}
