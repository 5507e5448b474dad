import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { EventsHandler, type IEventHandler } from '@nestjs/cqrs';
import { acceptJournalLoss, type Command, reportRetention, RETENTION_ALERT } from '@seisan/clearing';
import { WriterLoaded } from '@seisan/engine';
import { SYSTEM } from '@seisan/kernel';
import { FollowUps } from '../events/follow-ups';
import { Ledger } from '../ledger/ledger';

const LOOK_EVERY_MS = 1000;

/** Puts in the journal, with an alert, what the node has found wrong with it. It does so as a writer starts, and after. */
@Injectable()
@EventsHandler(WriterLoaded)
export class JournalAlarm implements IEventHandler<WriterLoaded>, OnModuleDestroy {
  private ticker: NodeJS.Timeout | undefined;
  private reporting: Promise<void> | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly followUps: FollowUps,
  ) {}

  handle(): Promise<void> {
    this.ticker ??= setInterval(() => void this.handle(), LOOK_EVERY_MS).unref();
    return (this.reporting ??= this.followUps
      .track(undefined, this.report())
      .finally(() => (this.reporting = undefined)));
  }

  onModuleDestroy(): void {
    clearInterval(this.ticker);
  }

  private async report(): Promise<void> {
    const { writer, witnesses, sentry } = this.ledger;
    if (!writer?.isReady) return;
    const send = (command: Command, body: object): Promise<unknown> =>
      writer.submit({ caller: SYSTEM, instructions: [{ command, body }] });

    const loss = witnesses.acceptedLoss;
    if (loss) {
      await send(acceptJournalLoss, loss);
      witnesses.forgetAcceptedLoss();
    }
    const problem = sentry.hazards.map(({ detail }) => detail).join(' ') || undefined;
    if (problem !== writer.state.alerts.get(RETENTION_ALERT)?.text) await send(reportRetention, { problem });
  }
}
