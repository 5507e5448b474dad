import { isUtf8 } from 'node:buffer';
import { Body, Controller, Headers, HttpCode, Post, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { confirmSettlement } from '@seisan/clearing';
import { type Confirmations, isBankStatement, readConfirmations, Unreadable } from '@seisan/formats';
import { sha256 } from '@seisan/journal';
import {
  type Caller,
  Field,
  is,
  malformed,
  maySend,
  Optional,
  orThrow,
  parseBody,
  parseValue,
  Rejection,
  ROLES,
} from '@seisan/kernel';
import { lists } from '@seisan/read-models';
import { Roles } from '../access/roles';
import { BatchResult, idempotencyKey, MAX_BATCH_COMMANDS, WRITE_PARAMETERS } from '../commands/contract';
import { xml } from '../commands/fpml';
import { instructionFor } from '../commands/instructions';
import { Submit } from '../commands/submit';
import { CurrentCaller } from '../http/authentication';
import { parseQueryString, type QueryString } from '../http/query-string';
import { FileReader } from '../imports/file-reader';
import { Ledger } from '../ledger/ledger';
import { ReadList } from '../queries/read-list';
import type { ItemOf } from './books';

export class IncomingMessage {
  @Field(xml, 'A camt.054, a sese.025 or a camt.053. It may also be the whole body, as application/xml.')
  document!: string;
}

class ConfirmationResult extends BatchResult {
  @Field(is.text(200)) instruction!: string;
}

export class ConfirmationsReply {
  @Field(is.count) position!: number;
  @Field(
    is.listOf(is.objectOf(ConfirmationResult), 0, MAX_BATCH_COMMANDS),
    'One for each movement, in order.',
  )
  results!: ConfirmationResult[];
  @Field(is.listOf(is.text(200), 0, 10_000), 'Entries that confirm nothing, and why.')
  passedOver!: readonly string[];
  @Optional(is.listOf(is.text(10_000), 0, 1000), 'For a camt.053: how it compares with the books.')
  report?: readonly string[];
}

function read(document: Buffer | string): Confirmations {
  try {
    if (typeof document !== 'string' && !isUtf8(document))
      throw new Unreadable('ISO 20022 is written in UTF-8.');
    const message = readConfirmations(document.toString());
    if (message.confirmations.length <= MAX_BATCH_COMMANDS) return message;
    throw new Unreadable(`It reports more than ${MAX_BATCH_COMMANDS} movements.`);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    throw malformed([{ field: 'document', message: `cannot be read: ${error.message}` }]);
  }
}

/** Each movement becomes a `confirm-settlement`, which checks it against its instruction, and stands or falls alone. */
@Controller('v1')
export class ConfirmationsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly ledger: Ledger,
    private readonly files: FileReader,
  ) {}

  @Post('messages')
  @Roles(ROLES.filter((role) => maySend(role, confirmSettlement)), 'confirm settlement')
  @HttpCode(200)
  async confirm(
    @CurrentCaller() caller: Caller,
    @Body() body: unknown,
    @Headers('Idempotency-Key') key: string | undefined,
    @Query() query: QueryString,
  ): Promise<ConfirmationsReply> {
    const { dryRun } = parseQueryString(WRITE_PARAMETERS, query);
    const document = Buffer.isBuffer(body) ? body : orThrow(parseBody(IncomingMessage, body)).document;
    if (isBankStatement(document.toString())) {
      const upload = { kind: 'statement', bytes: Buffer.from(document), options: { dryRun } };
      const report = await this.files.readWhole(caller, upload);
      return { position: this.ledger.position, results: [], passedOver: [], report };
    }
    const { identity, confirmations, passedOver } = read(document);
    if (confirmations.length === 0) return { position: this.ledger.position, results: [], passedOver };

    const bodies = [];
    for (const each of confirmations)
      bodies.push({ ...each, instruction: await this.inFull(caller, each.instruction) });
    const instructions = bodies.map((each) => instructionFor(caller, confirmSettlement.name, each));
    // A bank resends a message as it was, so without a key of the caller's the message is its own.
    const ownKey = `iso20022-${sha256(JSON.stringify([identity, confirmations]))}`;
    const delivery = dryRun
      ? { dryRun }
      : { idempotencyKey: orThrow(parseValue(idempotencyKey, key ?? ownKey, 'Idempotency-Key')) };
    const { position, outcomes } = await this.commands.execute(
      new Submit({ caller, instructions, batch: true, ...delivery }),
    );

    const [only, another] = outcomes;
    if (only?.rejection && !another) throw new Rejection(only.rejection);
    const named = bodies.map(({ instruction }) => instruction.slice(0, 200));
    const results = outcomes.map(({ position: at, rejection }, place) => ({
      instruction: named[place] ?? '',
      ok: !rejection,
      position: at,
      ...rejection,
    }));
    return { position, results, passedOver };
  }

  private async inFull(caller: Caller, id: string): Promise<string> {
    if (!id.includes('+')) return id;
    const query = { list: lists.abridgedInstructions.name, caller, filters: { abridged: id }, limit: 1 };
    const { items } = await this.queries.execute(new ReadList(query, this.ledger.position));
    return (items as ItemOf<typeof lists.abridgedInstructions>[])[0]?.instruction ?? id;
  }
}
