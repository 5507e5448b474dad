import { Field, is, type IsoDate, isRejection, Optional, reject, type Rejection } from '@seisan/kernel';
import { marketId, tradeId } from '../../../fields';
import { participantOf, refuseIfDefaulted, refuseUnlessAbleToClear } from '../../../house/membership/members';
import { type Side, SIDES, type TradeSide } from '../../../house/trades/sides';
import type { WithListed } from '../define';
import { freeLots, positionOf } from '../positions';
import { findSeries } from '../series';
import type { GiveUp } from '../state';
import { PRODUCTS, type Series } from '../terms';

export class TradeReference {
  @Field(tradeId)
  tradeId!: string;

  @Optional(marketId, 'Needed only when the id alone could mean two trades.')
  market?: string;

  @Optional(is.date, 'Needed only when the id alone could mean two trades.')
  tradeDate?: IsoDate;

  @Field(is.oneOf(SIDES))
  side!: Side;
}

export function isMeantBy({ market, tradeDate, side }: TradeReference, candidate: TradeSide): boolean {
  return (
    side === candidate.side &&
    (market ?? candidate.market) === candidate.market &&
    (tradeDate ?? candidate.tradeDate) === candidate.tradeDate
  );
}

export function refuseIfAmbiguous(candidates: readonly TradeSide[]): Rejection | undefined {
  if (candidates.length < 2) return undefined;
  return reject(
    'ambiguous-trade',
    'SEC-46-2',
    'The id could mean more than one trade: give market and tradeDate.',
    {
      trades: candidates.map(({ market, tradeDate }) => `${market} ${tradeDate}`),
    },
  );
}

/** The series, if the contract can pass now. It is asked at the offer and again at the take-up. */
export function findSeriesToPass(state: WithListed, giveUp: GiveUp): Series | Rejection {
  const { instrument, from, to, side, quantity } = giveUp;
  const series = findSeries(state, instrument);
  if (isRejection(series)) return series;
  const refusal =
    refuseIfDefaulted(participantOf(state, from)) ??
    refuseUnlessAbleToClear(state, to, PRODUCTS[series.kind].qualification);
  if (refusal) return refusal;
  const splitOn = state.listed.splitOn.get(series.underlying) ?? '';
  if (PRODUCTS[series.kind].settlesIn === 'shares' && giveUp.tradeDate < splitOn) {
    const detail = `${instrument} was adjusted on ${splitOn}, after the trade. Transfer the position instead.`;
    return reject('series-adjusted', 'SEC-79-2', detail, { instrument, splitOn });
  }
  if (quantity === 0 || freeLots(state, positionOf(state, from, series), side) < quantity) {
    // The taker reads this too, so it does not say how much the giver holds.
    const detail = `${from} no longer holds the lots of this trade.`;
    return reject('position-no-longer-stands', 'SEC-46-2', detail, { instrument, quantity });
  }
  return series;
}
