import { OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { lineListing } from '../market-data/instruments';
import type { HouseState } from '../state';
import { CURRENCIES } from './chart';

/** Currencies, securities and series are all assets in the books, so they share one set of names. */
export function refuseIfAssetIdTaken(state: HouseState, id: string): Rejection | undefined {
  const taken =
    CURRENCIES.some((currency) => currency === id) ||
    state.securities.has(id) ||
    lineListing(state, id) !== undefined;
  return taken ? reject('id-taken', OWN_RULE, `The id ${id} is in use.`, { id }) : undefined;
}
