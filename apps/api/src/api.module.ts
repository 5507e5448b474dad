import { type DynamicModule, Module } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { AccessModule } from './access/access.module';
import type { Authenticator } from './access/authenticator';
import { AuditModule } from './audit/audit.module';
import { CommandsModule } from './commands/commands.module';
import { ConsoleModule } from './console/console.module';
import { HealthModule } from './health/health.module';
import { ImportsModule } from './imports/imports.module';
import type { Ledger } from './ledger/ledger';
import { LedgerModule } from './ledger/ledger.module';
import type { Settings } from './ledger/settings';
import { MessagesModule } from './messages/messages.module';
import { OpenApiModule } from './openapi/openapi.module';
import { QueriesModule } from './queries/queries.module';

@Module({
  imports: [
    CqrsModule.forRoot(),
    CommandsModule,
    ImportsModule,
    QueriesModule,
    MessagesModule,
    AuditModule,
    HealthModule,
    OpenApiModule,
    ConsoleModule,
  ],
})
export class ApiModule {
  static forRoot(ledger: Ledger, settings: Settings, authenticator: Authenticator): DynamicModule {
    return {
      module: ApiModule,
      imports: [LedgerModule.forRoot(ledger, settings), AccessModule.forRoot(authenticator)],
    };
  }
}
