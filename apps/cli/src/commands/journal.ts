import { copyLedger, type LedgerPlace } from '@seisan/api';
import { isEventStoreUrl } from '@seisan/journal';
import { Command } from 'commander';
import { accessOf, type AclFlags, warnIfOpen, withAcl } from '../acl';
import { streamName } from '../options';
import { printJson } from '../terminal';

interface CopyOptions extends AclFlags {
  readonly from: string;
  readonly to: string;
  readonly fromStream?: string;
  readonly toStream?: string;
  readonly salvage?: boolean;
}

const NO_START = 'Nothing can be copied without its start: go on from a backup, or from read models.';

/** Anything like a URL is taken for one, so that a mistyped scheme does not become a directory. */
function placeAt(store: string, stream: string | undefined): Partial<LedgerPlace> {
  return isEventStoreUrl(store) || store.includes('://') ? { eventstore: store, stream } : { data: store };
}

const copyCommand = withAcl(new Command('copy'))
  .description('copy a journal to another store with the same hashes, or add what the copy lacks')
  .requiredOption('--from <store>', "a ledger's directory, an esdb:// URL, or a node's file of read models")
  .requiredOption('--to <store>', 'a directory, or an esdb:// URL')
  .option('--from-stream <name>', 'the stream to read in EventStoreDB', streamName)
  .option('--to-stream <name>', 'the stream to write in EventStoreDB', streamName)
  .option('--salvage', 'succeed though the source is damaged, having copied every commit before the damage')
  .action(async ({ from, to, fromStream, toStream, salvage, ...acl }: CopyOptions) => {
    const [target, access] = [placeAt(to, toStream), accessOf(acl)];
    const { head, events, damage } = await copyLedger(placeAt(from, fromStream), target, { access });
    if (damage && head.position === 0) throw new Error(`${damage.message} ${NO_START}`);
    if (damage && !salvage)
      throw new Error(`${damage.message} The ${head.position} events before it are in the copy.`);
    if (events === head.position) warnIfOpen(target.eventstore, access);
    printJson({ ...head, copied: events, damage: damage?.message });
  });

export const journalCommand = new Command('journal').addCommand(copyCommand);
