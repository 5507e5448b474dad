import { SCALES, type Scales } from '@seisan/formats';
import { is, type IsoDate, Optional } from '@seisan/kernel';

/** What figures are in: 1000 for thousands. */
export const scale = is.where(is.integer(1, 1e12), 'a power of ten, such as 1, 1000 or 1000000', (value) =>
  SCALES.some((each) => each === value),
);

/** What every import takes. Each field is a flag on the command line and a parameter of an upload. */
export class FileOptions {
  @Optional(is.flag, 'Check the file, and record nothing.')
  dryRun?: boolean;
}

/** For a file that goes in a row at a time. */
export class RowOptions extends FileOptions implements Scales {
  @Optional(is.date, 'Refuse the file unless this is the open business day.')
  date?: IsoDate;

  @Optional(scale, 'What amounts and prices are in: 1000 for thousands of yen, or 1 to read them as written.')
  unit?: number;

  @Optional(scale, 'What quantities are in: 1000 for thousands, or 1 to read them as written.')
  quantityUnit?: number;
}
