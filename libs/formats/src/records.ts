import { type FieldDefinition, fieldsOf, type Shape } from '@seisan/kernel';
import { GARBLED, isLabel, isProse, readField } from './fields';
import type { Column } from './layout';
import { BadRow, type Row } from './row';
import { NOTE } from './table';
import { Misread } from './values';

/** Other names for a field's column, by the field's name. */
export type Headings = Readonly<Record<string, readonly string[] | undefined>>;

/** By column: turns a cell's text into what its field expects, as when a figure is in thousands. */
export type Rewrites = Readonly<
  Record<string, ((text: string, row: Row<string>) => string | Misread) | undefined>
>;

interface Leaf {
  /** `capital`, or for a field of an object within the record, `financials.capital`. */
  readonly key: string;
  readonly field: FieldDefinition;
  readonly parent?: FieldDefinition;
}

function leavesOf(shape: Shape): Leaf[] {
  return fieldsOf(shape).flatMap((parent): Leaf[] =>
    parent.type.shape
      ? fieldsOf(parent.type.shape).map((field) => ({ key: `${parent.name}.${field.name}`, field, parent }))
      : [{ key: parent.name, field: parent }],
  );
}

/** Why the row's values may not be in the columns meant for them, or may not be meant at all. */
export function doubtAbout({ cells, layout, fault }: Row<string>): string | undefined {
  if (fault !== undefined || layout.headerLine === 0) return fault;
  if (NOTE.test(cells[0] ?? '')) return 'begins with #, and so may or may not be meant to be read';
  const mayBeSplit =
    layout.grid.delimiter === ',' &&
    cells.length > layout.header.length &&
    cells.some(
      (cell, place) => /^\d{3}(\.\d+)?$/.test(cell) && /^-?[1-9]\d{0,2}$/.test(cells[place - 1] ?? ''),
    );
  return mayBeSplit ? 'has more cells than the header, perhaps from an unquoted comma' : undefined;
}

function valueIn(row: Row<string>, key: string, field: FieldDefinition, rewrite: Rewrites[string]): unknown {
  // Publishers mean "no value" by these. In someone's own file they are a formula that failed.
  if (/^(#n\/a|nan)$/i.test(row.cell(key))) row.refuse(key, "a spreadsheet's error");
  if (rewrite) {
    return row.read(key, (written) => {
      const text = rewrite(written, row);
      return text instanceof Misread ? text : readField(text, field, false);
    });
  }
  if (!isProse(field)) return row.read(key, (text) => readField(text, field, row.looksEuropean));
  if (row.layout.grid.encoding === 'cp932' && GARBLED.test(row.asWritten(key))) {
    row.refuse(key, 'ambiguous: it may be in another code page than CP932. Save the file as UTF-8');
  }
  return row.read(key, () => readField(row.asWritten(key), field, false));
}

/** Reads rows as records of a shape, with a column for each of its fields. */
export class RecordReader<T extends object> {
  readonly columns: Record<string, Column>;
  private readonly leaves: readonly Leaf[];

  constructor(shape: Shape<T>, headings: Headings) {
    this.leaves = leavesOf(shape);
    this.columns = Object.fromEntries(
      this.leaves.map(({ key, field, parent }) => [
        key,
        {
          names: [...new Set([key, field.name, ...(headings[field.name] ?? [])])],
          optional: !field.required || parent?.required === false,
          isLabel: isLabel(field),
        },
      ]),
    );
  }

  /** For help texts, with those that may be left out in brackets. */
  describeColumns(): string {
    return Object.entries(this.columns)
      .map(([key, { optional }]) => (optional ? `[${key}]` : key))
      .join(', ');
  }

  /** Throws `BadRow` at the first value that does not fit its field. */
  read(row: Row<string>, rewrites: Rewrites = {}): T {
    const doubt = doubtAbout(row);
    if (doubt !== undefined) throw new BadRow(row.line, undefined, doubt);
    const record: Record<string, unknown> = {};
    for (const { key, field, parent } of this.leaves) {
      const value = valueIn(row, key, field, rewrites[key]);
      if (value === undefined) {
        if (!this.columns[key]?.optional) throw new BadRow(row.line, row.heading(key), 'a value is required');
      } else if (parent) {
        record[parent.name] = { ...(record[parent.name] as object | undefined), [field.name]: value };
      } else {
        record[key] = value;
      }
    }
    return record as T;
  }
}
