import { TradeRowsRefused } from '@seisan/clearing';
import { MAX_ANSWER_EVENTS } from '@seisan/engine';
import { Field, type FieldType, is, Optional, type Role } from '@seisan/kernel';
import { EventItem } from '@seisan/read-models';

export const MAX_BATCH_COMMANDS = 1000;

export const SENDING_ROLES: readonly Role[] = ['operator', 'market', 'participant'];

export const idempotencyKey = is.matching(/^[ -~]{1,255}$/, '1 to 255 ASCII characters', 'a-fresh-uuid');

export const WRITE_PARAMETERS = { dryRun: is.flag };

export const COMMAND_PARAMETERS = {
  ...WRITE_PARAMETERS,
  only: is.matching(/^[A-Za-z]{1,64}$/, 'a type of event', TradeRowsRefused.type),
};

export class CommandReply {
  @Field(is.count, 'Of its last event: pass it as `minPosition` to read what it did.') position!: number;
  @Field(is.listOf(is.objectOf(EventItem), 0, MAX_ANSWER_EVENTS)) events!: EventItem[];
  @Optional(is.flag, 'There were more events than a reply holds; read them at /v1/events.')
  truncated?: boolean;
}

/** Left as it came: each entry's body is checked against its own command, and fails alone. */
const unchecked: FieldType = { expects: 'given', schema: {}, accepts: (_value): _value is unknown => true };

class BatchEntry {
  @Field(is.text(64)) command!: string;
  @Optional(unchecked, "As for that command's own route.") body?: unknown;
}

export class Batch {
  @Field(is.listOf(is.objectOf(BatchEntry), 1, MAX_BATCH_COMMANDS)) commands!: BatchEntry[];
}

export class BatchResult {
  @Field(is.flag, 'When false, the other fields of a problem are here too.') ok!: boolean;
  @Field(is.count, 'Of its last event.') position!: number;
  @Optional(is.integer(400, 599)) status?: number;
  @Optional(is.text(64)) code?: string;
  @Optional(is.text(10_000)) detail?: string;
  @Optional(is.text(32)) rule?: string;
  @Optional(
    is.listOf(is.anyJson, 1, 2000),
    'The rows of a `novate-trades` or a `confirm-settlements` that were refused, though the command was not.',
  )
  rejections?: unknown[];
}

export class BatchReply {
  @Field(is.count) position!: number;
  @Field(is.listOf(is.objectOf(BatchResult), 1, MAX_BATCH_COMMANDS), 'One for each command, in order.')
  results!: BatchResult[];
  @Optional(is.flag, 'More confirmations were refused than a reply holds; read them at /v1/events.')
  truncated?: boolean;
}

export class TokenReply {
  @Field(is.text(64), 'Shown this once.') token!: string;
  @Field(is.text(96), 'Names it in the journal, and to `revoke-token`.') tokenId!: string;
  @Optional(is.text(96), 'The token works once a second user has approved this request.') awaits?: string;
  @Field(is.count) position!: number;
}
