import { type DynamicModule, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { Authenticator } from './authenticator';
import { RolesGuard } from './roles.guard';
import { TokensController } from './tokens.controller';
import { WhoamiController } from './whoami.controller';

@Module({
  controllers: [TokensController, WhoamiController],
  providers: [{ provide: APP_GUARD, useClass: RolesGuard }],
})
export class AccessModule {
  static forRoot(authenticator: Authenticator): DynamicModule {
    return {
      module: AccessModule,
      global: true,
      providers: [{ provide: Authenticator, useValue: authenticator }],
      exports: [Authenticator],
    };
  }
}
