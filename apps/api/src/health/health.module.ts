import { Module } from '@nestjs/common';
import { EventsModule } from '../events/events.module';
import { HealthController } from './health.controller';
import { JournalAlarm } from './journal-alarm';

@Module({ imports: [EventsModule], controllers: [HealthController], providers: [JournalAlarm] })
export class HealthModule {}
