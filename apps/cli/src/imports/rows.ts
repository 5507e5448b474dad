import { TradeRowsRefused } from '@seisan/clearing';
import { closeSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Source, Unreadable } from '@seisan/formats';
import {
  checkDay,
  entriesIn,
  importEntries,
  type ImportKind,
  type ImportTotals,
  type Reject,
  rejectsHeader,
  type Renamed,
  type RowOptions,
  openBusinessDay,
} from '@seisan/imports';
import { isRejection, type RejectionData } from '@seisan/kernel';
import type { Client } from '../client';
import { warn } from '../terminal';
import { statsOfFile } from './import-file';
import { ProgressBar } from './progress-bar';
import { RejectsFile } from './rejects-file';

const BATCH_SIZE = 1000;
const MAX_REJECTIONS_SHOWN = 20;

function openSource(path: string): Source & { close(): void } {
  const stats = statsOfFile(path);
  if (!stats.isFile()) throw new Unreadable(`${path} is a pipe or a device. Save it as a file first.`);
  const descriptor = openSync(path, 'r');
  return {
    size: stats.size,
    read(offset, length) {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
    },
    close: () => closeSync(descriptor),
  };
}

/** A role is checked before a body, so an empty command finds out whether every row would be forbidden. */
async function checkRole(client: Client, { command }: ImportKind): Promise<void> {
  await client.send(command.name, {}, { dryRun: true }).catch((error: unknown) => {
    if (!isRejection(error) || error.data.status !== 400) throw error;
  });
}

function describe({ rejection: { line, column, code, detail } }: Reject): string {
  return `Line ${line}${column === undefined ? '' : `, column "${column}"`}: ${detail} (${code})`;
}

/** Streams a file with one command to a row. Rejections go to standard error as they come. */
export async function importRows(
  client: Client,
  kind: ImportKind,
  file: string,
  {
    date,
    dryRun,
    rejects = `${file.replace(/\.\w+$/, '')}.rejected.csv`,
    unit,
    quantityUnit,
  }: RowOptions & { rejects?: string },
): Promise<ImportTotals> {
  if (resolve(rejects) === resolve(file)) throw new Error('--rejects must not name the file being imported.');
  const scales = { unit, quantityUnit };
  const source = openSource(file);
  const rejectsFile = new RejectsFile(rejects, rejectsHeader(kind, scales));
  const bar = new ProgressBar(process.stderr);
  let shown = 0;
  try {
    await checkRole(client, kind);
    const openDay = checkDay(await openBusinessDay(client), date);
    const renamed = kind.namesSeries ? await client.all<Renamed>('renamed-series') : [];
    return await importEntries(kind, entriesIn(kind, source, openDay, { ...scales, date }, renamed), {
      batchSize: BATCH_SIZE,
      pause: (progress, { rows }) => bar.show(progress, rows),
      async send(bodies) {
        const orders = bodies.map((body) => ({ command: kind.command.name, body }));
        const results = await client.sendAll(orders, { dryRun });
        return results.map(({ ok, position, ...problem }) => ({
          position,
          rejection: ok ? undefined : (problem as RejectionData),
        }));
      },
      sendBlock: (body) => client.send('novate-trades', body, { dryRun, only: TradeRowsRefused.type }),
      reject(row) {
        rejectsFile.add(row);
        if (shown++ >= MAX_REJECTIONS_SHOWN) return;
        bar.clear();
        warn(describe(row));
      },
    });
  } finally {
    bar.clear();
    source.close();
    const whereabouts = rejectsFile.close();
    if (whereabouts !== undefined) warn(whereabouts);
  }
}

export function summaryOf(totals: ImportTotals, { dryRun }: RowOptions): string[] {
  const { rows, accepted, repeated, rejected, hidden, unreadColumns } = totals;
  const imported = `${accepted} ${dryRun ? 'would be imported' : 'imported'}`;
  return [
    `Read ${rows} ${rows === 1 ? 'row' : 'rows'}: ${imported}, ${repeated} there already, ${rejected} rejected.`,
    ...(hidden > 0
      ? [
          `${hidden} of them ${hidden === 1 ? 'is' : 'are'} hidden in the workbook, by a filter or by hand. Hidden rows are read like the others.`,
        ]
      : []),
    ...(unreadColumns.length > 0 ? [`Columns not read: ${unreadColumns.join(', ')}.`] : []),
    ...(dryRun ? ['This was a dry run, and nothing was recorded.'] : []),
  ];
}
