import { COMMANDS } from '@seisan/api';
import type { Command as ClearingCommand } from '@seisan/clearing';
import { fieldsOf } from '@seisan/kernel';
import { Command, Option } from 'commander';
import { clientFor, type Connection, flagFor, valueOf, withConnection } from '../options';
import { printJson } from '../terminal';

type Given = Connection & { idempotencyKey?: string; dryRun?: boolean } & Record<string, unknown>;

function formOf({ name, summary, body }: ClearingCommand): Command {
  const form = new Command(name).description(summary);
  for (const field of fieldsOf(body)) {
    const help = `${field.description ?? ''} (${field.type.expects})`.trim();
    form.addOption(
      new Option(flagFor(field.name), help)
        .argParser(valueOf(field.type))
        .makeOptionMandatory(field.required),
    );
  }
  return withConnection(form)
    .option('--idempotency-key <key>', 'to repeat an earlier request safely; a fresh one unless given')
    .option('--dry-run', 'decide, and record nothing')
    .action(async ({ url, token, idempotencyKey: key, dryRun, ...fields }: Given) => {
      printJson(await clientFor({ url, token }).send(name, fields, { key, dryRun }));
    });
}

export const sendCommand = new Command('send');
for (const command of COMMANDS.values()) sendCommand.addCommand(formOf(command));
