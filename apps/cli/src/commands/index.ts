/* eslint-disable @typescript-eslint/no-require-imports -- a command's code is loaded only when it is used */
import type { Command } from 'commander';

export interface CommandEntry {
  /** Its name and what follows, as `seisan --help` shows them. */
  readonly usage: string;
  readonly description: string;
  load(): Command;
}

export const COMMAND_ENTRIES: readonly CommandEntry[] = [
  {
    usage: 'init [options]',
    description: 'make a ledger, and print its first operator token',
    load: () => (require('./ledger') as typeof import('./ledger')).initCommand,
  },
  {
    usage: 'serve [options]',
    description: 'serve a ledger over HTTP',
    load: () => (require('./serve') as typeof import('./serve')).serveCommand,
  },
  {
    usage: 'demo [options]',
    description: "clear a crash and a default, and print each day's payments and margin",
    load: () => (require('./demo') as typeof import('./demo')).demoCommand,
  },
  {
    usage: 'import',
    description: 'read a file into a running ledger',
    load: () => (require('./import') as typeof import('./import')).importCommand,
  },
  {
    usage: 'disclose [options] <directory>',
    description: "write a quarter's CPMI-IOSCO disclosure, as the files that clearing houses publish",
    load: () => (require('./disclose') as typeof import('./disclose')).discloseCommand,
  },
  {
    usage: 'send',
    description: 'send a command; lists and objects are given as JSON',
    load: () => (require('./send') as typeof import('./send')).sendCommand,
  },
  {
    usage: 'get',
    description: 'print a whole list, as JSON Lines or CSV',
    load: () => (require('./get') as typeof import('./get')).getCommand,
  },
  {
    usage: 'backtest [options] [file]',
    description: "count the days on which a future's loss would have been more than its margin",
    load: () => (require('./backtest') as typeof import('./backtest')).backtestCommand,
  },
  {
    usage: 'journal',
    description: 'move a journal between stores',
    load: () => (require('./journal') as typeof import('./journal')).journalCommand,
  },
  {
    usage: 'add-operator [options]',
    description: 'give a stopped ledger an operator who can approve what any other asks for',
    load: () => (require('./ledger') as typeof import('./ledger')).addOperatorCommand,
  },
  {
    usage: 'recover-token [options]',
    description: 'issue an operator token for a stopped ledger, when all have been lost',
    load: () => (require('./ledger') as typeof import('./ledger')).recoverTokenCommand,
  },
  {
    usage: 'rotate-key [options]',
    description: 'sign closes with a new key, which the old one endorses at the next close',
    load: () => (require('./rotate-key') as typeof import('./rotate-key')).rotateKeyCommand,
  },
  {
    usage: 'verify [options]',
    description:
      'check the hash chain, the postings, each close and the read models; name the first bad position',
    load: () => (require('./audit') as typeof import('./audit')).verifyCommand,
  },
  {
    usage: 'replay [options]',
    description: 'print the books as they stood, from the journal alone',
    load: () => (require('./audit') as typeof import('./audit')).replayCommand,
  },
  {
    usage: 'export [options]',
    description: 'write the whole journal as JSON Lines, from which its hashes can be worked out again',
    load: () => (require('./audit') as typeof import('./audit')).exportCommand,
  },
  {
    usage: 'backup [options]',
    description:
      'copy the journal of a running ledger, or add what an earlier backup lacks, and verify the copy',
    load: () => (require('./audit') as typeof import('./audit')).backupCommand,
  },
  {
    usage: 'restore [options]',
    description: 'verify a backup or an export, and make a ledger of it in an empty directory',
    load: () => (require('./audit') as typeof import('./audit')).restoreCommand,
  },
];
