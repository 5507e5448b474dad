import { Body, Controller, Headers, HttpCode, Param, Post, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { type ClearingState, RULEBOOK } from '@seisan/clearing';
import type { Request } from '@seisan/engine';
import { type Caller, malformed, maySend, orThrow, parseBody, parseValue } from '@seisan/kernel';
import { present } from '@seisan/read-models';
import { Roles, RolesByName } from '../access/roles';
import { CurrentCaller } from '../http/authentication';
import { parseQueryString, type QueryString } from '../http/query-string';
import { Ledger } from '../ledger/ledger';
import { batchReplyTo, rowRefusalsOf } from './batch-reply';
import {
  Batch,
  type BatchReply,
  COMMAND_PARAMETERS,
  type CommandReply,
  idempotencyKey,
  SENDING_ROLES,
  WRITE_PARAMETERS,
} from './contract';
import { COMMANDS, instructionFor } from './instructions';
import { Submit, submitOne } from './submit';

type Delivery = Pick<Request<ClearingState>, 'idempotencyKey' | 'dryRun'>;

const KEY_HEADER = 'Idempotency-Key';

/** A dry run records nothing, so it needs no key and uses none up. */
function deliveryOf(key: string | undefined, dryRun: boolean | undefined): Delivery {
  if (dryRun) return { dryRun };
  if (key === undefined) throw malformed([{ field: KEY_HEADER, message: 'is required, as a header' }]);
  return { idempotencyKey: orThrow(parseValue(idempotencyKey, key, KEY_HEADER)) };
}

@Controller('v1')
export class CommandsController {
  constructor(
    private readonly bus: CommandBus,
    private readonly ledger: Ledger,
  ) {}

  @Post('commands/:name')
  @RolesByName(COMMANDS, 'send', maySend)
  @HttpCode(200)
  async command(
    @CurrentCaller() caller: Caller,
    @Param('name') name: string,
    @Body() body: unknown,
    @Headers(KEY_HEADER) key: string | undefined,
    @Query() query: QueryString,
  ): Promise<CommandReply> {
    const instruction = instructionFor(caller, name, body);
    if ('refusal' in instruction) throw instruction.refusal;
    const { dryRun, only } = parseQueryString(COMMAND_PARAMETERS, query);
    if (only !== undefined && !RULEBOOK.events.has(only)) {
      throw malformed([{ field: 'only', message: 'must be a type of event' }]);
    }
    const answer = await submitOne(this.bus, {
      caller,
      instructions: [instruction],
      only: only === undefined ? undefined : [only],
      ...deliveryOf(key, dryRun),
    });

    const { state } = this.ledger.sequencer;
    const owns =
      caller.role === 'participant' ? (id: string): boolean => RULEBOOK.owns(state, caller, id) : undefined;
    const shown = caller.role === 'market' ? instruction.command.shownToMarkets : undefined;
    const reply = {
      position: answer.position,
      events: answer.events
        .filter(({ type }) => shown?.includes(type) ?? true)
        .flatMap((event) => present(event, owns) ?? []),
    };
    return answer.truncated ? { ...reply, truncated: true } : reply;
  }

  @Post('batches')
  @Roles(SENDING_ROLES, 'send commands')
  @HttpCode(200)
  async batch(
    @CurrentCaller() caller: Caller,
    @Body() body: unknown,
    @Headers(KEY_HEADER) key: string | undefined,
    @Query() query: QueryString,
  ): Promise<BatchReply> {
    const { commands } = orThrow(parseBody(Batch, body));
    const instructions = commands.map((entry) => instructionFor(caller, entry.command, entry.body));
    const { dryRun } = parseQueryString(WRITE_PARAMETERS, query);
    const only = rowRefusalsOf(commands);
    const answer = await this.bus.execute(
      new Submit({ caller, instructions, batch: true, only, ...deliveryOf(key, dryRun) }),
    );
    return batchReplyTo(answer);
  }
}
