import type { RejectionData } from '@seisan/kernel';

/** With so many in full, and the rest in short, the refusals of a command's every row fit in a commit. */
const MAX_EXPLAINED = 1000;

interface Refused extends RejectionData {
  readonly row: number;
}

/** A command whose every row is refused, as a block sent twice is, must still be answered row by row. */
export function abridged<Row extends Refused>(rows: readonly Row[]): (Row | Refused)[] {
  return rows.map((refused, place) => {
    const { row, status, code } = refused;
    return place < MAX_EXPLAINED ? refused : { row, status, code, detail: '' };
  });
}
