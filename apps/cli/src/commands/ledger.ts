import { createLedger, type LedgerPlace, recoverOperatorToken } from '@seisan/api';
import { is } from '@seisan/kernel';
import { Command } from 'commander';
import { valueOf, withData, withEventStore } from '../options';
import { createLog, printJson } from '../terminal';

export const initCommand = withEventStore(withData(new Command('init')))
  .option('--simulated <time>', 'a clock that starts here and moves only when told to', valueOf(is.instant))
  .action(async ({ simulated, ...place }: LedgerPlace & { simulated?: string }) => {
    const operatorToken = await createLedger(place, simulated, createLog('warn'));
    printJson({ data: place.data, clock: simulated === undefined ? 'live' : 'simulated', operatorToken });
  });

export const recoverTokenCommand = withEventStore(withData(new Command('recover-token'))).action(
  async (place: LedgerPlace) => {
    printJson({ operatorToken: await recoverOperatorToken(place, createLog('warn')) });
  },
);
