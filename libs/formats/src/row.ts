import type { Decimal, IsoDate } from '@seisan/kernel';
import type { Layout } from './layout';
import { Unreadable } from './unreadable';
import { isBlank, Misread, readDate, readDecimal, tidy } from './values';

/** A row that cannot be read without guessing. */
export class BadRow extends Unreadable {
  constructor(
    line: number,
    readonly column: string | undefined,
    readonly problem: string,
  ) {
    super(
      column === undefined ? `Line ${line} ${problem}.` : `Line ${line}, column "${column}": ${problem}.`,
    );
  }
}

/** One row of data. A value that cannot be read is refused with its line and column. */
export class Row<Key extends string> {
  /** Tidied. */
  readonly cells: readonly string[];

  constructor(
    readonly line: number,
    private readonly written: readonly string[],
    readonly layout: Layout<Key>,
    /** Why its cells cannot be matched to the header, to follow "Line 7". */
    readonly fault?: string,
    readonly isHidden = false,
  ) {
    this.cells = written.map(tidy);
  }

  /** Semicolons part the cells where a comma marks decimals. */
  get looksEuropean(): boolean {
    return this.layout.grid.delimiter === ';';
  }

  heading(key: Key): string {
    return this.layout.header[this.layout.places.get(key) ?? -1] ?? key;
  }

  cell(key: Key): string {
    return this.cells[this.layout.places.get(key) ?? -1] ?? '';
  }

  asWritten(key: Key): string {
    return this.written[this.layout.places.get(key) ?? -1]?.trim() ?? '';
  }

  text(key: Key): string | undefined {
    const text = this.cell(key);
    return isBlank(text) ? undefined : text;
  }

  decimal(key: Key): Decimal | undefined {
    return this.read(key, (text) => readDecimal(text, this.looksEuropean));
  }

  date(key: Key): IsoDate | undefined {
    return this.read(key, readDate);
  }

  read<T>(key: Key, reader: (text: string) => T | Misread): T | undefined {
    const text = this.text(key);
    const value = text === undefined ? undefined : reader(text);
    return value instanceof Misread ? this.refuse(key, value.problem) : value;
  }

  /** `problem` follows "is". */
  refuse(key: Key, problem: string): never {
    throw new BadRow(
      this.line,
      this.heading(key),
      `${JSON.stringify(this.cell(key).slice(0, 60))} is ${problem}`,
    );
  }
}
