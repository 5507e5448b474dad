import { Module } from '@nestjs/common';
import { ImportsModule } from '../imports/imports.module';
import { Composer } from './composer';
import { ConfirmationsController } from './confirmations.controller';
import { MessagesController } from './messages.controller';

@Module({
  imports: [ImportsModule],
  controllers: [MessagesController, ConfirmationsController],
  providers: [Composer],
})
export class MessagesModule {}
