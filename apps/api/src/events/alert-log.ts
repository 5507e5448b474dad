import { Injectable, type OnModuleInit } from '@nestjs/common';
import { EventBus } from '@nestjs/cqrs';
import { AlertRaised } from '@seisan/clearing';
import { Settings } from '../ledger/settings';
import { ofEvent } from './of-event';

/** Writes a line for each of the clearing house's own alerts. One about a participant stays out of the log. */
@Injectable()
export class AlertLog implements OnModuleInit {
  constructor(
    private readonly bus: EventBus,
    private readonly settings: Settings,
  ) {}

  onModuleInit(): void {
    this.bus
      .pipe(ofEvent(AlertRaised))
      .subscribe(({ position, data: { kind, about, text, participant } }) => {
        if (participant === undefined) this.settings.log.warn({ alert: kind, about, position }, text);
      });
  }
}
