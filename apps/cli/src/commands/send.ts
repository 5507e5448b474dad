import { COMMANDS } from '@seisan/api';
import { type Command as ClearingCommand, topicOf } from '@seisan/clearing';
import { Command } from 'commander';
import { clientFor, type Connection, withConnection, withFields } from '../options';
import { printJson } from '../terminal';
import { addByTopic } from './by-topic';

type Given = Connection & { idempotencyKey?: string; dryRun?: boolean } & Record<string, unknown>;

function formOf({ name, summary, body }: ClearingCommand): Command {
  return withConnection(withFields(new Command(name).description(summary), body))
    .option('--idempotency-key <key>', 'to repeat an earlier request safely; a fresh one unless given')
    .option('--dry-run', 'decide, and record nothing')
    .action(async ({ url, token, idempotencyKey: key, dryRun, ...fields }: Given) => {
      printJson(await clientFor({ url, token }).send(name, fields, { key, dryRun }));
    });
}

export const sendCommand = addByTopic(new Command('send'), COMMANDS.values(), topicOf, formOf);
