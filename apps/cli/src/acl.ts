import type { StreamAccess } from '@seisan/journal';
import { is } from '@seisan/kernel';
import type { Command } from 'commander';
import { valueOf } from './options';
import { warn } from './terminal';

export interface AclFlags {
  readonly aclWriters?: string[];
  readonly aclReaders?: string[];
}

const NAME = /[\w$.@-]{1,100}/.source;
const nameList = valueOf(
  is.matching(
    new RegExp(`^${NAME}(,${NAME}){0,19}$`),
    'up to 20 users or groups, with commas between',
    'seisan',
  ),
);
const names = (text: string): string[] => nameList(text).split(',');

const NO_ACL =
  "The stream's ACL was not set, so any user of the database may be able to write the journal. See --acl-writers.";

/** For a command that makes a stream. */
export function withAcl(command: Command): Command {
  return command
    .option(
      '--acl-writers <names>',
      "set the stream's ACL, so that only these users or groups may write it",
      names,
    )
    .option('--acl-readers <names>', 'with --acl-writers, those that may only read it', names);
}

export function accessOf({ aclWriters: writers, aclReaders: readers }: AclFlags): StreamAccess | undefined {
  if (readers && !writers) throw new Error('--acl-readers goes with --acl-writers.');
  return writers && { writers, readers: readers ?? [] };
}

/** Without a user name in the URL the server has no users, and so no ACLs. */
export function warnIfOpen(eventstore: string | undefined, access: StreamAccess | undefined): void {
  if (!access && eventstore?.includes('@')) warn(NO_ACL);
}
