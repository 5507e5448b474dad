import type { ParameterSpec } from '@seisan/clearing';
import type { Filters } from '../../../tables/rows';
import { Tables } from '../../../tables/tables';
import type { View } from '../../../view';
import { ledger } from '../../house/ledger';
import { parameters } from '../../house/parameters';

export function rowsAt<Item extends object>(
  tables: Tables,
  view: View<Item>,
  asOf: number,
  filters: Filters = {},
): Item[] {
  return Array.from(tables.rowsOf(view).select({ filters, asOf, after: '' }), ([, item]) => item);
}

/** The value in force on the day that was open at a position, of a parameter that the rulebook has not revised. */
export function parameterAt<T>(tables: Tables, asOf: number, { name, initial }: ParameterSpec<T>): T {
  const today = rowsAt(tables, ledger, asOf)[0]?.businessDate ?? '';
  const [parameter] = rowsAt(tables, parameters, asOf, { parameter: name });
  const amendment = parameter?.amendments.findLast(({ effectiveDate }) => effectiveDate <= today);
  return (amendment?.value as T | undefined) ?? initial;
}
