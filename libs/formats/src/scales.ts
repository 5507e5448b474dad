import { big, decimal } from '@seisan/kernel';
import type { Layout } from './layout';
import type { StatedUnit } from './units';
import { Unreadable } from './unreadable';
import { Misread, readDecimal } from './values';

/** What the sender says that a file's figures are in: 1000 for thousands. */
export interface Scales {
  /** Of money and prices. */
  readonly unit?: number;
  readonly quantityUnit?: number;
}

/** Which of the two applies to each column that holds a figure. */
export type Measures = Readonly<Record<string, keyof Scales>>;

const FLAGS = { unit: '--unit', quantityUnit: '--quantity-unit' };

/** A file's unit may be meant for any of its columns or for none that is read, so the sender must say. */
export function refuseUnlessScaled(
  { header, places }: Layout<string>,
  stated: StatedUnit | undefined,
  measures: Measures,
  scales: Scales,
): void {
  if (!stated) return;
  const wanted = Object.entries(measures).flatMap(([key, measure]) =>
    scales[measure] === undefined && places.has(key)
      ? [`${FLAGS[measure]} for "${header[places.get(key) ?? -1] ?? key}"`]
      : [],
  );
  if (wanted.length === 0) return;
  throw new Unreadable(
    `${stated.place} states a unit: "${stated.text}". Give ${wanted.join(', and ')}: ` +
      `${stated.scale} if the column is in that unit, or 1 if it is to be read as written.`,
  );
}

export function scaled(text: string, scale: number, european: boolean): string | Misread {
  const value = readDecimal(text, european);
  return value instanceof Misread ? value : decimal(big(value).times(scale));
}
