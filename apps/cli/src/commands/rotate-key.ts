import { rotateSigningKey } from '@seisan/audit';
import { Command } from 'commander';
import { withData } from '../options';
import { createLog, printJson } from '../terminal';

export const rotateKeyCommand = withData(new Command('rotate-key'))
  .option('--key <file>', 'your own Ed25519 key, as unencrypted PKCS #8, in place of a new one')
  .action(({ data, key }: { data: string; key?: string }) => {
    printJson(rotateSigningKey(data, key, createLog('warn')));
  });
