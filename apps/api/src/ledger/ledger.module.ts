import { type DynamicModule, Module } from '@nestjs/common';
import { Ledger } from './ledger';
import { Settings } from './settings';

/** Gives every feature the open ledger. It is opened before Nest starts, and closed after Nest has stopped. */
@Module({})
export class LedgerModule {
  static forRoot(ledger: Ledger, settings: Settings): DynamicModule {
    return {
      module: LedgerModule,
      global: true,
      providers: [
        { provide: Ledger, useValue: ledger },
        { provide: Settings, useValue: settings },
      ],
      exports: [Ledger, Settings],
    };
  }
}
