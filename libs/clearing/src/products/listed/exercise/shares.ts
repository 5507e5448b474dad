import {
  big,
  decimal,
  type DomainEvent,
  isRejection,
  type Numeric,
  orThrow,
  reject,
  type Rejection,
  truncate,
} from '@seisan/kernel';
import type Big from 'big.js';
import { businessDaysAfter } from '../../../house/day/business-days';
import { findSecurity, isBond, type Security } from '../../../house/securities/terms';
import type { Side } from '../../../house/trades/sides';
import { bookDelivery } from '../../cash/book-delivery';
import { settlementCycle } from '../../cash/trades/novate-cash-trade';
import type { WithListed } from '../define';
import type { OptionSeries } from '../terms';
import type { Exercise, OddLot } from './events';

/** A securities option can be listed and traded before its share is registered, but not exercised. */
export function findShare(state: WithListed, { underlying }: OptionSeries): Security | Rejection {
  const security = findSecurity(state, underlying);
  if (isRejection(security) || !isBond(security)) return security;
  return reject('terms-do-not-fit', 'SEC-73-4', `${underlying} is a bond, not a share.`, { underlying });
}

/** SEC-55: the sale that exercise brings about. Whole trading units are delivered, and the rest is paid for. */
export function sellShares(
  state: WithListed,
  series: OptionSeries,
  { account, quantity, finalPrice }: Exercise,
  side: Side,
): { events: DomainEvent[]; oddLot?: OddLot } {
  const { instrument, tradingUnit = 1 } = orThrow(findShare(state, series));
  const odd = Number(series.multiplier) % tradingUnit;
  const whole = Number(series.multiplier) - odd;
  // Each contract is truncated by itself, so the holders' total is the writers' however they are assigned.
  const cost = (shares: number, price: Numeric): Big => truncate(big(price).times(shares)).times(quantity);
  const settlementDate = businessDaysAfter(state, state.day.businessDate, settlementCycle.in(state));
  const book = (shares: number, amount: Big): DomainEvent[] =>
    shares === 0 && amount.eq(0)
      ? []
      : bookDelivery({
          account,
          side,
          instrument,
          quantity: shares,
          amount: decimal(amount),
          settlementDate,
          origin: series.instrument,
        });

  const [buyerPays, sellerPays] = [cost(odd, series.strike), cost(odd, finalPrice)];
  const oddLot = { shares: odd * quantity, buyerPays: decimal(buyerPays), sellerPays: decimal(sellerPays) };
  return {
    events: [...book(whole * quantity, cost(whole, series.strike)), ...book(0, buyerPays.minus(sellerPays))],
    oddLot: odd > 0 ? oddLot : undefined,
  };
}
