import { Module } from '@nestjs/common';
import { EventsModule } from '../events/events.module';
import { FeedController } from './feed.controller';
import { Feeds } from './feeds';
import { Notary } from './notary';
import { SignClosesHandler } from './sign-closes';
import { SigningSaga } from './signing.saga';
import { VerificationController } from './verification.controller';
import { Verifier } from './verifier';

@Module({
  imports: [EventsModule],
  controllers: [FeedController, VerificationController],
  providers: [Feeds, Verifier, Notary, SigningSaga, SignClosesHandler],
})
export class AuditModule {}
