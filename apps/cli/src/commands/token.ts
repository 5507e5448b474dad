import { TokenGrant } from '@seisan/clearing';
import { is, known } from '@seisan/kernel';
import { LISTS } from '@seisan/read-models';
import { Command } from 'commander';
import { clientFor, type Connection, valueOf, withConnection, withFields } from '../options';
import { printJson } from '../terminal';
import { listCommand } from './get';

const issue = withConnection(withFields(new Command('issue'), TokenGrant))
  .description('issue a token, which is shown this once')
  .action(async ({ url, token, ...grant }: Connection) =>
    printJson(await clientFor({ url, token }).api.issueToken(grant)),
  );

const rotate = withConnection(new Command('rotate'))
  .description('replace the secret of the token in use')
  .option('--overlap-seconds <count>', 'how long the old secret goes on working', valueOf(is.count))
  .action(async ({ url, token, ...rotation }: Connection) =>
    printJson(await clientFor({ url, token }).api.rotateToken(rotation)),
  );

const revoke = withConnection(new Command('revoke'))
  .description('stop a token from working')
  .argument('<token-id>', 'as `seisan token list` shows it')
  .action(async (tokenId: string, connection: Connection) =>
    printJson(await clientFor(connection).send('revoke-token', { tokenId })),
  );

export const tokenCommand = new Command('token');
for (const each of [
  issue,
  listCommand(known(LISTS.get('tokens'), 'the list of tokens'), 'list'),
  rotate,
  revoke,
])
  tokenCommand.addCommand(each);

export const whoamiCommand = withConnection(new Command('whoami')).action(async (connection: Connection) =>
  printJson(await clientFor(connection).api.get('whoami')),
);
