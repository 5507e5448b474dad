import {
  at,
  type Context,
  type Decimal,
  hasPassed,
  is,
  isRejection,
  reject,
  type Rejection,
  type TokyoTime,
} from '@seisan/kernel';
import { businessDaysAfter } from '../../../house/day/business-days';
import { productLines } from '../../../house/lines';
import {
  participantOf,
  refuseIfDefaulted,
  refuseUnlessOpenToOffers,
} from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { previousPrice } from '../closing-prices';
import type { WithListed } from '../define';
import { freeLots, positionOf } from '../positions';
import { findSeries, productOf, tradingHasEnded } from '../series';
import type { Movement } from '../state';
import { isOption, type Series } from '../terms';

export const TRANSFER_RULE = 'SEC-73-35';

const transferCutOffs = defineParameter({
  name: 'transfer-cut-offs',
  summary:
    'The last transfers: of JGB futures on the day after the last trading day, and of commodities on that day',
  rule: 'SEC-73-44',
  source: 'rulebook',
  type: is.recordOf(['bonds', 'commodities'], is.timeOfDay),
  initial: { bonds: '13:00', commodities: '14:00' },
});

function refuseIfTooLate(state: WithListed, series: Series, now: TokyoTime): Rejection | undefined {
  const { instrument, lastTradingDay } = series;
  const { settlesIn, commodity } = productOf(series);
  if (settlesIn !== 'bonds' && !commodity) {
    if (!tradingHasEnded(state, series)) return undefined;
    const detail = `${instrument} could be transferred until its last trading day, ${lastTradingDay}.`;
    return reject('too-late-to-transfer', TRANSFER_RULE, detail, { instrument, lastTradingDay });
  }
  const cutOffs = transferCutOffs.in(state);
  const deadline = commodity
    ? at(lastTradingDay, cutOffs.commodities)
    : at(businessDaysAfter(state, lastTradingDay, 1), cutOffs.bonds);
  if (!hasPassed(deadline, now)) return undefined;
  const detail = `${instrument} could be transferred until ${deadline}.`;
  return reject('too-late-to-transfer', 'SEC-73-44', detail, { instrument, deadline });
}

/** The series and, for a future, its price, if the lots can move now. It is asked again at the approval. */
export function findTransferable(
  state: WithListed,
  { instrument, side, quantity, from, to }: Movement,
  { now, caller }: Context,
): { series: Series; price?: Decimal } | Rejection {
  const series = findSeries(state, instrument);
  if (isRejection(series)) return series;
  const refusal =
    refuseIfDefaulted(participantOf(state, from)) ??
    refuseUnlessOpenToOffers(state, caller, to, productOf(series).qualification) ??
    refuseIfTooLate(state, series, now);
  if (refusal) return refusal;

  const free = freeLots(state, positionOf(state, from, series), side);
  if (quantity > free) {
    const detail = `${from} has ${free} lots on that side that are free to move.`;
    return reject('transfer-exceeds-position', TRANSFER_RULE, detail, { quantity, free });
  }
  const crossMargined = productLines().reduce(
    (lots, { crossMargin }) => lots + (crossMargin?.lotsReliedOn(state, from, instrument, side) ?? 0),
    0,
  );
  if (quantity > free - crossMargined) {
    const detail = `${crossMargined} of the ${free} lots of ${from} on that side are cross-margined.`;
    return reject('position-cross-margined', 'SEC-73-44', detail, { quantity, free, crossMargined });
  }
  if (isOption(series)) return { series };
  const price = previousPrice(state, series);
  if (price !== undefined) return { series, price };
  const detail = `${instrument} moves at its previous settlement price, and has none yet. Give the trade up instead.`;
  return reject('no-previous-price', TRANSFER_RULE, detail, { instrument });
}
