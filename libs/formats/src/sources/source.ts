/** A file's bytes, read a piece at a time, so that its size does not decide the memory used. */
export interface Source {
  readonly size: number;
  /** Shorter than asked for at the file's end. */
  read(offset: number, length: number): Buffer;
}

export function sourceOf(bytes: Buffer): Source {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** How much of a file has been read, from 0 to 1. Readers yield one after each piece, so that a caller can pause. */
export type Progress = number;

/** Runs a reader to its end without pausing. */
export function resultOf<T>(reader: Generator<Progress, T>): T {
  for (;;) {
    const step = reader.next();
    if (step.done) return step.value;
  }
}

export const MAX_ROW_CHARACTERS = 65_536;

/** One row as the file has it, before any header is known. */
export interface Line {
  readonly number: number;
  readonly cells: readonly string[];
  /** In JSON Lines each row names its own cells. */
  readonly names?: readonly string[];
  /** By column, where a workbook's format shows a cell otherwise than as its value. */
  readonly shown?: readonly (string | undefined)[];
  /** A workbook hides it, as a filter does. */
  readonly isHidden?: boolean;
  /** For a header made from several rows: what they say that all its columns are of. */
  readonly subject?: string;
  /** Why it has no cells to trust. */
  readonly fault?: string;
}

/** One way in which a file may hold a table: a sheet, or its text cut at one delimiter. */
export interface Grid {
  readonly sheet?: string;
  readonly delimiter?: string;
  readonly encoding?: string;
  /** `limit` is the most lines that will be looked at. */
  lines(limit?: number): Iterable<Line | Progress>;
}
