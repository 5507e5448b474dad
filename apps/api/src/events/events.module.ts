import { Module } from '@nestjs/common';
import { EventRelay } from './event-relay';
import { FollowUps } from './follow-ups';

@Module({ providers: [EventRelay, FollowUps], exports: [FollowUps] })
export class EventsModule {}
