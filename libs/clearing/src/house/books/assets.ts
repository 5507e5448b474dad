import { OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import type { ClearingState } from '../../state';
import { CURRENCIES } from './chart';

/** Currencies, securities and series are all assets in the books, so they share one set of names. */
export function refuseIfAssetIdTaken(
  { listed, securities }: ClearingState,
  id: string,
): Rejection | undefined {
  const taken = CURRENCIES.some((currency) => currency === id) || securities.has(id) || listed.series.has(id);
  return taken ? reject('id-taken', OWN_RULE, `The id ${id} is in use.`, { id }) : undefined;
}
