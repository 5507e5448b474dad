import { Module } from '@nestjs/common';
import { AlertLog } from './alert-log';
import { EventRelay } from './event-relay';
import { FollowUps } from './follow-ups';

@Module({ providers: [AlertLog, EventRelay, FollowUps], exports: [FollowUps] })
export class EventsModule {}
