import { instructionId } from '@seisan/clearing';
import { ROLES, schemaOf } from '@seisan/kernel';
import { mayRead } from '@seisan/read-models';
import { idempotencyKey, WRITE_PARAMETERS } from '../commands/contract';
import { inQuery, type Route } from '../openapi/route';
import { MESSAGES, parametersOf } from './catalogue';
import { ConfirmationsReply, IncomingMessage } from './confirmations.controller';
import { INSTRUCTION_READERS, MESSAGE_PARAMETERS, XML } from './messages.controller';

const DOCUMENT = { method: 'get', tag: 'Messages', reply: { type: 'string' }, mediaType: XML } as const;

export function messageRoutes(): Route[] {
  return [
    {
      ...DOCUMENT,
      path: '/v1/settlement-instructions/{id}/iso20022',
      summary: 'An instruction in ISO 20022: pacs.009.001.08 for cash, sese.023.001.11 for securities',
      roles: INSTRUCTION_READERS,
      parameters: [
        { name: 'id', in: 'path', required: true, schema: instructionId.schema },
        ...inQuery(MESSAGE_PARAMETERS),
      ],
    },
    ...Array.from(MESSAGES, ([name, message]) => ({
      ...DOCUMENT,
      path: `/v1/messages/${name}`,
      summary: `${message.definition}. ${message.summary}`,
      roles: ROLES.filter((role) => mayRead(role, message)),
      parameters: inQuery({ ...parametersOf(message), ...MESSAGE_PARAMETERS }),
    })),
    {
      method: 'post',
      path: '/v1/messages',
      tag: 'Messages',
      summary: 'Confirm instructions from a camt.054 or a sese.025, or reconcile with a camt.053',
      roles: ['operator'],
      parameters: [
        {
          name: 'Idempotency-Key',
          in: 'header',
          schema: idempotencyKey.schema,
          description:
            'Unless given, it is made from the message. Give a new one to try a refused message again.',
        },
        ...inQuery(WRITE_PARAMETERS),
      ],
      body: IncomingMessage,
      reply: schemaOf(ConfirmationsReply),
    },
  ];
}
