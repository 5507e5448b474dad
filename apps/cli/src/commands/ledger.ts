import { foundLedger, type LedgerPlace, prepareLedger, recoverOperatorToken } from '@seisan/api';
import { userName } from '@seisan/clearing';
import { is } from '@seisan/kernel';
import { Command, InvalidArgumentError } from 'commander';
import { accessOf, type AclFlags, warnIfOpen, withAcl } from '../acl';
import { valueOf, withData, withEventStore } from '../options';
import { createLog, printJson } from '../terminal';

interface InitOptions extends LedgerPlace, AclFlags {
  readonly simulated?: string;
  readonly operator?: string[];
}

const ONE_OPERATOR =
  'A default, a correction, a parameter, a loss allocation and a new operator each need a second operator. ' +
  'Add one with seisan add-operator before serving the ledger.';

function addName(text: string, earlier: string[] = []): string[] {
  if (earlier.includes(text)) throw new InvalidArgumentError('Each operator needs a name of its own.');
  return [...earlier, valueOf(userName)(text)];
}

export const initCommand = withAcl(withEventStore(withData(new Command('init'))))
  .option('--simulated <time>', 'a clock that starts here and moves only when told to', valueOf(is.instant))
  .option('--operator <name>', 'one of its first operators; a live ledger needs two, so repeat it', addName)
  .action(async (flags: InitOptions) => {
    const { simulated, operator: operators = [], aclWriters, aclReaders, ...place } = flags;
    const access = accessOf({ aclWriters, aclReaders });
    const tokens = await foundLedger(place, { simulated, operators, access }, createLog('warn'));
    warnIfOpen(place.eventstore, access);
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
