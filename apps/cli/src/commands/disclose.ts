import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BYTE_ORDER_MARK, csvLine } from '@seisan/formats';
import {
  DISCLOSURE_TABLES,
  disclosureFileName,
  publishedTable,
  quarter,
  type StandardDisclosure,
} from '@seisan/read-models';
import { Command } from 'commander';
import { clientFor, type Connection, valueOf, withConnection } from '../options';
import { print } from '../terminal';

export const discloseCommand = withConnection(new Command('disclose'))
  .argument('<directory>', 'where the files go')
  .option('--quarter <quarter>', 'such as 2025-Q2; the latest unless given', valueOf(quarter))
  .action(async (directory: string, options: Connection & { quarter?: string }) => {
    const items = await clientFor(options).all<StandardDisclosure>('disclosure-items', {
      quarter: options.quarter,
    });
    const [first] = items;
    if (!first) throw new Error('No day of that quarter has been closed.');
    mkdirSync(directory, { recursive: true });
    for (const table of DISCLOSURE_TABLES) {
      const lines = publishedTable(table, items).map(csvLine);
      writeFileSync(
        join(directory, disclosureFileName(table, first.quarter)),
        BYTE_ORDER_MARK + lines.join(''),
      );
    }
    const marked = (status: string): number =>
      new Set(items.filter((each) => each.status === status).map(({ item }) => item)).size;
    print(
      `Wrote ${DISCLOSURE_TABLES.length} files for ${first.quarter}, as of ${first.date}, to ${directory}.`,
    );
    print(
      `Items: ${marked('given')} given, ${marked('not-applicable')} not applicable, ${marked('not-held')} not held.`,
    );
  });
