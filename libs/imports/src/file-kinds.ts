import { Field, is, type Shape } from '@seisan/kernel';
import type { LedgerAccess } from './ledger';
import { FileOptions } from './options';
import { FpmlOptions, importFpml } from './publishers/fpml';
import { HistoryOptions, importHistory } from './publishers/history';
import { importHolidays } from './publishers/holidays';
import { importJpxPrices, JpxOptions } from './jpx/prices';
import { importStatement, StatementOptions } from './statements/reconcile';

export class FileReport {
  @Field(is.count, 'Pass it as `minPosition` to read what the file did.') position!: number;
  @Field(is.listOf(is.text(10_000), 0, 100_000), 'What `seisan import` prints, a line at a time.')
  report!: string[];
}

/** A kind of file that is read whole, and stands or falls whole. */
export interface FileKind<Options extends FileOptions = FileOptions> {
  readonly name: string;
  readonly summary: string;
  /** A role may import it if it may send one of these commands. */
  readonly sends: readonly string[];
  readonly options: Shape<Options>;
  /** Returns its report, a line at a time. */
  read(ledger: LedgerAccess, bytes: Buffer, options: Options): Promise<string[]>;
}

function kindOf<Options extends FileOptions>(kind: FileKind<Options>): [string, FileKind] {
  const read: FileKind<Options>['read'] = async (ledger, bytes, options) => [
    ...(await kind.read(ledger, bytes, options)),
    ...(options.dryRun ? ['This was a dry run, and nothing was recorded.'] : []),
  ];
  return [kind.name, { ...kind, read }];
}

export const FILE_KINDS: ReadonlyMap<string, FileKind> = new Map([
  kindOf({
    name: 'jpx-prices',
    summary: "JPX's daily settlement prices for futures and options, as published",
    sends: ['record-prices'],
    options: JpxOptions,
    read: importJpxPrices,
  }),
  kindOf({
    name: 'fpml',
    summary: 'an application to clear a swap or a package, in FpML 5',
    sends: ['novate-swaps-in-fpml', 'apply-for-swaps-in-fpml'],
    options: FpmlOptions,
    read: importFpml,
  }),
  kindOf({
    name: 'history',
    summary: 'daily closes, yields or exchange rates, for margin and collateral',
    sends: ['record-history'],
    options: HistoryOptions,
    read: importHistory,
  }),
  kindOf({
    name: 'holidays',
    summary: "the Cabinet Office's file of national holidays",
    sends: ['record-holidays'],
    options: FileOptions,
    read: importHolidays,
  }),
  kindOf({
    name: 'statement',
    summary: "a bank's camt.053, or a bank's or a depository's table of balances, to compare with the books",
    sends: ['record-reconciliation'],
    options: StatementOptions,
    read: importStatement,
  }),
]);
