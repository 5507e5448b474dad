import { type DomainEvent, type IsoDate, isRejection, orThrow, reject, type Rejection } from '@seisan/kernel';
import { findSecurity, isBond, type Security } from '../../../house/securities/terms';
import type { Side } from '../../../house/trades/sides';
import { bookExercise, type OddLot } from '../../cash/book-delivery';
import type { WithListed } from '../define';
import type { OptionSeries } from '../terms';
import type { Exercise } from './events';

/** A securities option can be listed and traded before its share is registered, but not exercised. */
export function findShare(state: WithListed, { underlying }: OptionSeries): Security | Rejection {
  const security = findSecurity(state, underlying);
  if (isRejection(security) || !isBond(security)) return security;
  return reject('terms-do-not-fit', 'SEC-73-4', `${underlying} is a bond, not a share.`, { underlying });
}

export function sellShares(
  state: WithListed,
  series: OptionSeries,
  { account, quantity: contracts, finalPrice: settlementPrice }: Exercise,
  side: Side,
  settlementDate?: IsoDate,
): { events: DomainEvent[]; oddLot?: OddLot } {
  const terms = {
    origin: series.instrument,
    sharesPerContract: Number(series.multiplier),
    strike: series.strike,
  };
  return bookExercise(state, orThrow(findShare(state, series)), {
    ...terms,
    account,
    side,
    contracts,
    settlementPrice,
    settlementDate,
  });
}
