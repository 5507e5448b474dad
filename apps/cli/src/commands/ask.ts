import { CALCULATORS, INQUIRIES, topicOf } from '@seisan/clearing';
import type { Shape } from '@seisan/kernel';
import { Command } from 'commander';
import { clientFor, type Connection, withConnection, withFields } from '../options';
import { printJson } from '../terminal';
import { addByTopic } from './by-topic';

function formOf(
  method: 'ask' | 'calculate',
): (definition: { name: string; summary: string; input: Shape }) => Command {
  return ({ name, summary, input }) =>
    withConnection(withFields(new Command(name).description(summary), input)).action(
      async ({ url, token, ...fields }: Connection) =>
        printJson(await clientFor({ url, token }).api[method](name, fields)),
    );
}

export const askCommand = addByTopic(new Command('ask'), INQUIRIES.values(), topicOf, formOf('ask'));
export const calculateCommand = addByTopic(
  new Command('calculate'),
  CALCULATORS.values(),
  topicOf,
  formOf('calculate'),
);
