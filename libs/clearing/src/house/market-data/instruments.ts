import { reject, Rejection } from '@seisan/kernel';
import { askLines } from '../lines';
import type { Instruments } from '../product-line';
import type { HouseState } from '../state';

/** Instruments that a product line lists, such as futures and options. */

export function lineListing(state: HouseState, instrument: string): Instruments<HouseState> | undefined {
  return askLines(({ instruments }) => (instruments?.lists(state, instrument) ? instruments : undefined));
}

export function notListed(instrument: string): Rejection {
  return reject('unknown-instrument', 'SEC-3', `${instrument} is not listed, or has expired.`, {
    instrument,
  });
}

export function refuseUnlessListed(state: HouseState, instrument: string): Rejection | undefined {
  return lineListing(state, instrument) ? undefined : notListed(instrument);
}
