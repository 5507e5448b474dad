import { Body, Controller, Header, HttpCode, Post, Query, Req } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApprovalRequested, TokenGrant } from '@seisan/clearing';
import {
  type Caller,
  is,
  isEvent,
  known,
  malformed,
  Optional,
  orThrow,
  parseBody,
  ROLES,
} from '@seisan/kernel';
import type { FastifyRequest } from 'fastify';
import type { TokenReply } from '../commands/contract';
import { submitOne } from '../commands/submit';
import { CurrentCaller, tokenIn } from '../http/authentication';
import { parseQueryString, type QueryString } from '../http/query-string';
import { Ledger } from '../ledger/ledger';
import { mintReplacement, mintToken } from '../ledger/tokens';
import { OpenToReadOnly, Roles } from './roles';

const OVERLAP_SECONDS = 60;

export class Rotation {
  @Optional(
    is.integer(0, 86_400),
    `How long the old secret goes on working; ${OVERLAP_SECONDS} unless given.`,
  )
  overlapSeconds?: number;
}

/** Neither route takes an idempotency key: a secret is never stored, so a repeat could not be given the same one. */
@Controller('v1/tokens')
export class TokensController {
  constructor(
    private readonly bus: CommandBus,
    private readonly ledger: Ledger,
  ) {}

  @Post()
  @Roles(['operator'], 'issue tokens')
  @HttpCode(200)
  @Header('Cache-Control', 'no-store')
  async issue(
    @CurrentCaller() caller: Caller,
    @Body() body: unknown,
    @Query() query: QueryString,
  ): Promise<TokenReply> {
    parseQueryString({}, query);
    const grant = orThrow(parseBody(TokenGrant, body));
    if (grant.expiresAt !== undefined && Date.parse(grant.expiresAt) <= this.ledger.clock()) {
      throw malformed([{ field: 'expiresAt', message: "must be still to come on the host's clock" }]);
    }
    const { token, tokenId, instruction } = mintToken(grant);
    const { position, events } = await submitOne(this.bus, { caller, instructions: [instruction] });
    const [awaits] = events.flatMap((event) => (isEvent(event, ApprovalRequested) ? [event.data.id] : []));
    return { token, tokenId, awaits, position };
  }

  @Post('rotation')
  @Roles(ROLES, 'rotate its own token')
  @OpenToReadOnly()
  @HttpCode(200)
  @Header('Cache-Control', 'no-store')
  async rotate(
    @CurrentCaller() caller: Caller,
    @Req() request: FastifyRequest,
    @Body() body: unknown,
    @Query() query: QueryString,
  ): Promise<TokenReply> {
    parseQueryString({}, query);
    const { overlapSeconds = OVERLAP_SECONDS } = orThrow(parseBody(Rotation, body));
    const retiresAtMs = this.ledger.clock() + overlapSeconds * 1000;
    const { token, instruction } = mintReplacement(known(tokenIn(request), 'the token'), retiresAtMs);
    const { position } = await submitOne(this.bus, { caller, instructions: [instruction] });
    return { token, tokenId: caller.id, position };
  }
}
