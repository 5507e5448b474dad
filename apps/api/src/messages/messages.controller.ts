import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { bic, instructionId } from '@seisan/clearing';
import { type Caller, forbidden, is, malformed, notFound, orThrow, parseValue, ROLES } from '@seisan/kernel';
import { type Filters, lists, mayRead } from '@seisan/read-models';
import type { FastifyReply } from 'fastify';
import { Roles, RolesByName } from '../access/roles';
import { CurrentCaller } from '../http/authentication';
import { parseQueryString, type QueryString } from '../http/query-string';
import { Ledger } from '../ledger/ledger';
import { LIST_PARAMETERS, pointOf } from '../queries/lists.controller';
import { ReadList } from '../queries/read-list';
import { MESSAGES, parametersOf } from './catalogue';
import { Composer, type Order } from './composer';
import type { Wrapping } from './composition';

export const XML = 'application/xml';
export const INSTRUCTION_READERS = ROLES.filter((role) => mayRead(role, lists.settlementInstructions));
export const MESSAGE_PARAMETERS = {
  asOf: LIST_PARAMETERS.asOf,
  minPosition: LIST_PARAMETERS.minPosition,
  header: is.flag,
  receiver: bic,
};

/** Whoever asks for a participant's message gets just what that participant would. */
function addressee(caller: Caller, named: string | undefined): Caller {
  const participant = named ?? caller.participant;
  if (participant === undefined) throw malformed([{ field: 'participant', message: 'is required' }]);
  if ((caller.participant ?? participant) !== participant)
    throw forbidden('A participant may read only its own messages.');
  return { ...caller, role: 'participant', participant };
}

@Controller('v1')
export class MessagesController {
  constructor(
    private readonly bus: QueryBus,
    private readonly ledger: Ledger,
    private readonly composer: Composer,
  ) {}

  @Get('settlement-instructions/:id/iso20022')
  @Roles(INSTRUCTION_READERS, 'read instructions')
  async instruction(
    @CurrentCaller() caller: Caller,
    @Param('id') id: string,
    @Query() query: QueryString,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const instruction = orThrow(parseValue(instructionId, id, 'id'));
    return this.send(reply, caller, { instruction }, parseQueryString(MESSAGE_PARAMETERS, query));
  }

  @Get('messages/:name')
  @RolesByName(MESSAGES, 'read', mayRead)
  async message(
    @CurrentCaller() caller: Caller,
    @Param('name') name: string,
    @Query() query: QueryString,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const message = MESSAGES.get(name);
    if (!message) throw notFound('unknown-route', `The messages are ${[...MESSAGES.keys()].join(', ')}.`);
    const { asOf, minPosition, header, receiver, ...rest } = parseQueryString(
      { ...parametersOf(message), ...MESSAGE_PARAMETERS },
      query,
    );
    const given: Filters = rest;
    const reader = message.audience === 'owners' ? addressee(caller, given.participant?.toString()) : caller;
    const parameters = { ...given, participant: reader.participant };
    return this.send(reply, reader, { message: name, parameters }, { asOf, minPosition, header, receiver });
  }

  private async send(
    reply: FastifyReply,
    caller: Caller,
    subject: Order['subject'],
    { asOf, minPosition, ...wrapping }: Wrapping & { asOf?: string; minPosition?: number },
  ): Promise<string> {
    const { position, items } = await this.bus.execute(
      new ReadList(
        { list: lists.ledger.name, caller, filters: {}, limit: 1, asOf: pointOf(asOf) },
        minPosition,
      ),
    );
    if (items.length === 0) throw malformed([{ field: 'asOf', message: 'is before the ledger was opened' }]);
    const document = await this.composer.compose({
      file: this.ledger.readModels.file,
      caller,
      position,
      subject,
      wrapping,
    });
    void reply.type(`${XML}; charset=utf-8`);
    return document;
  }
}
