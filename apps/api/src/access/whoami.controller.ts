import { Controller, Get } from '@nestjs/common';
import { fields } from '@seisan/clearing';
import { type Caller, Field, is, Optional, type Role, ROLES } from '@seisan/kernel';
import { CurrentCaller } from '../http/authentication';
import { Roles } from './roles';

export class Identity {
  @Field(is.text(300), 'As the journal names the caller.') id!: string;
  @Field(is.oneOf(ROLES)) role!: Role;
  @Optional(fields.participantId) participant?: string;
  @Optional(is.text(300)) user?: string;
  @Optional(is.flag) readOnly?: boolean;
}

@Controller('v1')
export class WhoamiController {
  @Get('whoami')
  @Roles(ROLES, 'ask whose a token is')
  whoami(@CurrentCaller() { id, role, participant, user, readOnly }: Caller): Identity {
    return { id, role, participant, user, readOnly };
  }
}
