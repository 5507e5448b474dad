import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { INQUIRIES } from '@seisan/clearing';
import { type Caller, maySend } from '@seisan/kernel';
import { OpenToReadOnly, RolesByName } from '../access/roles';
import { CurrentCaller } from '../http/authentication';
import { Inquire } from './inquire';

@Controller('v1/inquiries')
export class InquiriesController {
  constructor(private readonly bus: QueryBus) {}

  @Post(':name')
  @RolesByName(INQUIRIES, 'ask', maySend)
  @OpenToReadOnly()
  @HttpCode(200)
  ask(@CurrentCaller() caller: Caller, @Param('name') name: string, @Body() body: unknown): Promise<object> {
    return this.bus.execute(new Inquire(caller, name, body));
  }
}
