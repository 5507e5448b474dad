import { Module } from '@nestjs/common';
import { Composer } from './composer';
import { ConfirmationsController } from './confirmations.controller';
import { MessagesController } from './messages.controller';

@Module({ controllers: [MessagesController, ConfirmationsController], providers: [Composer] })
export class MessagesModule {}
