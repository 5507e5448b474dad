import { BYTE_ORDER_MARK, csvLine, type Scales } from '@seisan/formats';
import { Field, is, Optional } from '@seisan/kernel';
import type { ImportKind } from './kinds';

export const MAX_UPLOAD_ROWS = 20_000;

export class RejectedRow {
  @Field(is.count, "In the file, from 1; a sheet's row number.") line!: number;
  @Optional(is.text(200), 'As the file heads it, if one value is at fault.') column?: string;
  @Field(is.text(64), "`unreadable`, or the code of the command's refusal.") code!: string;
  @Field(is.text(10_000)) detail!: string;
  @Optional(is.text(32)) rule?: string;
}

export class ImportTotals {
  @Field(is.count, 'The sum of the next three.') rows!: number;
  @Field(is.count, 'Recorded now; in a dry run, those that would be.') accepted!: number;
  @Field(is.count, 'The ledger had them already, and they changed nothing.') repeated!: number;
  @Field(is.count) rejected!: number;
  @Field(is.count, 'Of all the rows, those that a workbook hides. They are read like the others.')
  hidden!: number;
  @Field(is.listOf(is.text(200), 0, 50), 'Headings that name no field.') unreadColumns!: string[];
  @Field(is.count, 'Pass it as `minPosition` to read what the file did.') position!: number;
}

export class ImportReport extends ImportTotals {
  @Field(is.listOf(is.objectOf(RejectedRow), 0, MAX_UPLOAD_ROWS)) rejections!: RejectedRow[];
  @Optional(
    { ...is.text(1), schema: { type: 'string' } },
    'If any were rejected: those rows as a CSV file, to save, correct and send again.',
  )
  rejectedCsv?: string;
}

/** A rejection with the row's cells, by field; or with all of them as `unmatched`, if they fit no columns. */
export interface Reject {
  readonly rejection: RejectedRow;
  readonly cells: readonly string[];
  readonly unmatched?: string;
}

/** Cells are kept as they were written, so a heading states its unit, and the file is not read again without one. */
export function rejectsHeader({ reader, measures }: ImportKind, scales: Scales = {}): string {
  const headings = Object.keys(reader.columns).map((key) => {
    const measure = measures[key];
    const scale = (measure && scales[measure]) ?? 1;
    return scale === 1 ? key : `${key} (x${scale})`;
  });
  const reasons = ['rejected line', 'rejected column', 'rejected as', 'rejected because'];
  return BYTE_ORDER_MARK + csvLine([...reasons, ...headings, 'rejected text']);
}

export function rejectsLine({ rejection: { line, column, code, detail }, cells, unmatched }: Reject): string {
  return csvLine([line, column, code, detail, ...cells, unmatched]);
}
