import { foundLedger, type LedgerPlace, prepareLedger, recoverOperatorToken } from '@seisan/api';
import { userName } from '@seisan/clearing';
import { is } from '@seisan/kernel';
import { Command, InvalidArgumentError } from 'commander';
import { valueOf, withData, withEventStore } from '../options';
import { createLog, printJson, warn } from '../terminal';

interface InitOptions extends LedgerPlace {
  readonly simulated?: string;
  readonly operator?: string[];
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

const ONE_OPERATOR =
  'A default, a correction, a parameter, a loss allocation and a new operator each need a second operator. ' +
  'Add one with seisan add-operator before serving the ledger.';

const NO_ACL =
  "The stream's ACL was not set, so any user of the database may be able to write the journal. See --acl-writers.";

function addName(text: string, earlier: string[] = []): string[] {
  if (earlier.includes(text)) throw new InvalidArgumentError('Each operator needs a name of its own.');
  return [...earlier, valueOf(userName)(text)];
}

export const initCommand = withEventStore(withData(new Command('init')))
  .option('--simulated <time>', 'a clock that starts here and moves only when told to', valueOf(is.instant))
  .option('--operator <name>', 'one of its first operators; a live ledger needs two, so repeat it', addName)
  .option(
    '--acl-writers <names>',
    "set the stream's ACL, so that only these users or groups may write it",
    names,
  )
  .option('--acl-readers <names>', 'with --acl-writers, those that may only read it', names)
  .action(async (flags: InitOptions) => {
    const { simulated, operator: operators = [], aclWriters: writers, aclReaders: readers, ...place } = flags;
    if (readers && !writers) throw new Error('--acl-readers goes with --acl-writers.');
    const access = writers && { writers, readers: readers ?? [] };
    const tokens = await foundLedger(place, { simulated, operators, access }, createLog('warn'));
    // Without a user name in the URL the server has no users, and so no ACLs.
    if (!access && place.eventstore?.includes('@')) warn(NO_ACL);
    printJson({
      data: place.data,
      clock: simulated === undefined ? 'live' : 'simulated',
      operatorToken: tokens[0],
      ...(operators.length > 0 && { operators: operators.map((user, at) => ({ user, token: tokens[at] })) }),
      ...(simulated === undefined && tokens.length < 2 && { note: ONE_OPERATOR }),
    });
  });

export const recoverTokenCommand = withEventStore(withData(new Command('recover-token'))).action(
  async (place: LedgerPlace) => {
    printJson({ operatorToken: await recoverOperatorToken(place, createLog('warn')) });
  },
);

export const prepareCommand = withEventStore(withData(new Command('prepare'))).action(
  async (place: LedgerPlace) => printJson(await prepareLedger(place, createLog('info'))),
);

export const addOperatorCommand = withEventStore(withData(new Command('add-operator')))
  .requiredOption('--user <name>', 'who is to hold the token', valueOf(userName))
  .action(async ({ user, ...place }: LedgerPlace & { user: string }) => {
    printJson({ user, operatorToken: await recoverOperatorToken(place, createLog('warn'), user) });
  });
