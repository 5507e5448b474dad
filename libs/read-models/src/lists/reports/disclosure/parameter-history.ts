import { compareText, type IsoDate, known } from '@seisan/kernel';
import { parameters } from '../../house/parameters';
import type { Period } from './entry';

/** A parameter's values up to a close, oldest first, each with the day from which it held. */
export function valuesOf({ close, all }: Period, parameter: string): { since: IsoDate; value: unknown }[] {
  const { default: initial, revisions = [], amendments } = known(close.get(parameters, parameter), parameter);
  const opened = all[0]?.date ?? close.date;
  const changes = [...revisions, ...amendments]
    .filter(({ effectiveDate }) => effectiveDate <= close.date)
    .sort((a, b) => compareText(a.effectiveDate, b.effectiveDate));
  return [{ effectiveDate: opened, value: initial }, ...changes].map(({ effectiveDate, value }) => ({
    since: effectiveDate > opened ? effectiveDate : opened,
    value,
  }));
}

export function valueAt(period: Period, parameter: string): unknown {
  return known(valuesOf(period, parameter).at(-1), parameter).value;
}

/** The services whose model is not named after them. */
const MODELS: Readonly<Record<string, string>> = { commodity: 'listed', swaps: 'swap' };

export const modelOf = (service: string): string => `${MODELS[service] ?? service}-margin-model`;
