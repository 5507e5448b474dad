#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { COMMAND_ENTRIES } from './commands';
import type * as Failure from './failure';

const manifest = readFileSync(join(__dirname, '../../../../package.json'), 'utf8');
const usages = new Map<string, string>();

const program = new Command('seisan')
  .description("An event-sourced clearing ledger that runs JSCC's rules. It is not affiliated with JSCC.")
  .version((JSON.parse(manifest) as { version: string }).version)
  .configureHelp({ subcommandTerm: (command) => usages.get(command.name()) ?? 'help [command]' });

// The rules take a second to load. So only the command that was named is real, and the others just fill the help.
const [first, second] = process.argv.slice(2).filter((word) => !word.startsWith('-'));
const named = first === 'help' ? second : first;
for (const entry of COMMAND_ENTRIES) {
  const [name = ''] = entry.usage.split(' ');
  usages.set(name, entry.usage);
  const command = name === named ? entry.load() : new Command(name);
  program.addCommand(command.description(entry.description).helpGroup(entry.group));
}

// A reader such as `head` may close the pipe when it has seen enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

program.parseAsync().catch((error: unknown) => {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it loads the kernel, which the help does not need
  const { explain } = require('./failure') as typeof Failure;
  process.stderr.write(`seisan: ${explain(error)}\n`);
  process.exitCode = 1;
});
