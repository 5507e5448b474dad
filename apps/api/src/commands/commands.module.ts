import { Module } from '@nestjs/common';
import { EventsModule } from '../events/events.module';
import { CommandsController } from './commands.controller';
import { SubmitHandler } from './submit';

@Module({ imports: [EventsModule], controllers: [CommandsController], providers: [SubmitHandler] })
export class CommandsModule {}
