/* eslint-disable @typescript-eslint/no-require-imports -- a command's code is loaded only when it is used */
import type { Command } from 'commander';

const GROUPS = {
  start: 'Getting started:',
  use: 'Using a running ledger:',
  keep: 'Keeping a ledger:',
  prove: 'Proving a ledger:',
} as const;

export interface CommandEntry {
  /** Its name and what follows, as `seisan --help` shows them. */
  readonly usage: string;
  readonly description: string;
  readonly group: (typeof GROUPS)[keyof typeof GROUPS];
  load(): Command;
}

export const COMMAND_ENTRIES: readonly CommandEntry[] = [
  {
    usage: 'init [options]',
    group: GROUPS.start,
    description: 'make a ledger, and print its first operator token',
    load: () => (require('./ledger') as typeof import('./ledger')).initCommand,
  },
  {
    usage: 'serve [options]',
    group: GROUPS.start,
    description: 'serve a ledger over HTTP',
    load: () => (require('./serve') as typeof import('./serve')).serveCommand,
  },
  {
    usage: 'demo [options]',
    group: GROUPS.start,
    description: "clear a crash and a default, and print each day's payments and margin",
    load: () => (require('./demo') as typeof import('./demo')).demoCommand,
  },
  {
    usage: 'completion <shell>',
    group: GROUPS.start,
    description: 'print a script that completes commands and options in bash or zsh',
    load: () =>
      (require('./completion') as typeof import('./completion')).completionCommand(() =>
        COMMAND_ENTRIES.map((entry) => entry.load()),
      ),
  },
  {
    usage: 'import',
    group: GROUPS.use,
    description: 'read a file into a running ledger',
    load: () => (require('./import') as typeof import('./import')).importCommand,
  },
  {
    usage: 'disclose [options] <directory>',
    group: GROUPS.keep,
    description: "write a quarter's CPMI-IOSCO disclosure, as the files that clearing houses publish",
    load: () => (require('./disclose') as typeof import('./disclose')).discloseCommand,
  },
  {
    usage: 'send',
    group: GROUPS.use,
    description: 'send a command; lists and objects are given as JSON',
    load: () => (require('./send') as typeof import('./send')).sendCommand,
  },
  {
    usage: 'get',
    group: GROUPS.use,
    description: 'print a list: as a table on a terminal, and otherwise as JSON Lines or CSV',
    load: () => (require('./get') as typeof import('./get')).getCommand,
  },
  {
    usage: 'ask',
    group: GROUPS.use,
    description: "put a question to the ledger's rules, such as a what-if; nothing is recorded",
    load: () => (require('./ask') as typeof import('./ask')).askCommand,
  },
  {
    usage: 'calculate',
    group: GROUPS.use,
    description: 'run one of the calculators on figures of your own',
    load: () => (require('./ask') as typeof import('./ask')).calculateCommand,
  },
  {
    usage: 'play [options] <file>',
    group: GROUPS.use,
    description: 'send a file of commands in order, such as an example, and check what it expects',
    load: () => (require('./play') as typeof import('./play')).playCommand,
  },
  {
    usage: 'token',
    group: GROUPS.use,
    description: 'issue, list, rotate and revoke tokens',
    load: () => (require('./token') as typeof import('./token')).tokenCommand,
  },
  {
    usage: 'whoami [options]',
    group: GROUPS.use,
    description: 'say whose the token is',
    load: () => (require('./token') as typeof import('./token')).whoamiCommand,
  },
  {
    usage: 'backtest [options] [file]',
    group: GROUPS.prove,
    description: "count the days on which a future's loss would have been more than its margin",
    load: () => (require('./backtest') as typeof import('./backtest')).backtestCommand,
  },
  {
    usage: 'journal',
    group: GROUPS.keep,
    description: 'move a journal between stores',
    load: () => (require('./journal') as typeof import('./journal')).journalCommand,
  },
  {
    usage: 'prepare [options]',
    group: GROUPS.keep,
    description: "build this release's files while an older release serves",
    load: () => (require('./ledger') as typeof import('./ledger')).prepareCommand,
  },
  {
    usage: 'add-operator [options]',
    group: GROUPS.keep,
    description: 'give a stopped ledger an operator who can approve what any other asks for',
    load: () => (require('./ledger') as typeof import('./ledger')).addOperatorCommand,
  },
  {
    usage: 'recover-token [options]',
    group: GROUPS.keep,
    description: 'issue an operator token for a stopped ledger, when all have been lost',
    load: () => (require('./ledger') as typeof import('./ledger')).recoverTokenCommand,
  },
  {
    usage: 'rotate-key [options]',
    group: GROUPS.keep,
    description: 'sign closes with a new key, which the old one endorses at the next close',
    load: () => (require('./rotate-key') as typeof import('./rotate-key')).rotateKeyCommand,
  },
  {
    usage: 'verify [options]',
    group: GROUPS.prove,
    description:
      'check the hash chain, the postings, each close and the read models; name the first bad position',
    load: () => (require('./audit') as typeof import('./audit')).verifyCommand,
  },
  {
    usage: 'replay [options]',
    group: GROUPS.prove,
    description: 'print the books as they stood, from the journal alone',
    load: () => (require('./audit') as typeof import('./audit')).replayCommand,
  },
  {
    usage: 'export [options]',
    group: GROUPS.prove,
    description: 'write the whole journal as JSON Lines, from which its hashes can be worked out again',
    load: () => (require('./audit') as typeof import('./audit')).exportCommand,
  },
  {
    usage: 'backup [options]',
    group: GROUPS.keep,
    description:
      'copy the journal of a running ledger, or add what an earlier backup lacks, and verify the copy',
    load: () => (require('./audit') as typeof import('./audit')).backupCommand,
  },
  {
    usage: 'restore [options]',
    group: GROUPS.keep,
    description: 'verify a backup or an export, and make a ledger of it in an empty directory',
    load: () => (require('./audit') as typeof import('./audit')).restoreCommand,
  },
];
