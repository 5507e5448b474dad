import {
  type Caller,
  Field,
  isRejection,
  type Memos,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { accountId, lots } from '../../../fields';
import { findAccount, owns, refuseUnlessAbleToClear } from '../../../house/membership/members';
import type { TradeSide } from '../../../house/trades/sides';
import { fileAllocated, lotsAllocated, type Trade, tradesFiled } from '../../../house/trades/trade-register';
import { defineCommand, defineEvent, type WithListed } from '../define';
import { isSameTradeSide } from '../give-up/events';
import { isMeantBy, refuseIfAmbiguous, TradeReference } from '../give-up/trade-reference';
import { freeLots, positionOf } from '../positions';
import { productOf, seriesOf } from '../series';
import type { Movement } from '../state';
import { movePosition } from '../transfer/move-position';
import { refuseIfPastDeadline } from './deadlines';

const RULE = 'COM-13';

class AllocateTrade extends TradeReference {
  @Field(accountId, "Another of the participant's accounts, not its house account.")
  to!: string;

  @Optional(lots, 'All that is not yet allocated unless given.')
  quantity?: number;
}

export const TradeAllocated = defineEvent<TradeSide & Movement & { readonly allocatedInAll: number }>({
  type: 'TradeAllocated',
  subjects: ({ tradeId, from, to }) => [`trade:${tradeId}`, `account:${from}`, `account:${to}`],
  memos: (allocation) => [fileAllocated(allocation, allocation.allocatedInAll)],
});

type Held = TradeSide &
  Omit<Trade, 'buyer' | 'seller'> & { readonly from: string; readonly allocated: number };

function todaysSides(memos: Memos, state: WithListed, request: AllocateTrade, caller: Caller): Held[] {
  const { side } = request;
  return tradesFiled(memos, state.day.businessDate, request.tradeId)
    .map(({ buyer, seller, ...trade }) => ({
      ...trade,
      side,
      from: side === 'buy' ? buyer : seller,
      allocated: lotsAllocated(memos, { ...trade, side }),
    }))
    .filter((held) => isMeantBy(request, held) && owns(state, caller, held.from));
}

function refuseUnlessSiblings(state: WithListed, from: string, to: string): Rejection | undefined {
  const [giver, taker] = [findAccount(state, from), findAccount(state, to)];
  if (isRejection(giver)) return giver;
  if (isRejection(taker)) return taker;
  const siblings = from !== to && giver.participant === taker.participant;
  if (siblings && giver.kind !== 'house' && taker.kind !== 'house') return undefined;
  const detail = "A trade is allocated between two of one participant's accounts, neither its house account.";
  return reject('allocation-not-allowed', RULE, detail, { from, to });
}

export const allocateTrade = defineCommand({
  name: 'allocate-trade',
  summary:
    "Move all or part of one side of today's commodity trade to another customer account, at its own price",
  body: AllocateTrade,
  roles: ['participant'],
  recall: todaysSides,
  actsFor: (_request, _state, [held]) => held?.from,
  decide(state, request, { recalled, now }) {
    const { tradeId, side, to } = request;
    const [held] = recalled;
    if (!held) return reject('unknown-trade', RULE, `No trade of today has the id ${tradeId}.`, { tradeId });
    const { market, tradeDate, instrument, from, price, allocated } = held;
    const ambiguous = refuseIfAmbiguous(recalled);
    if (ambiguous) return ambiguous;
    if (!state.listed.series.has(instrument) || !productOf(seriesOf(state, instrument)).pricedBy) {
      const detail = `${instrument} is not cleared under the commodity rules. Give the trade up instead.`;
      return reject('allocation-not-allowed', RULE, detail, { instrument });
    }
    const series = seriesOf(state, instrument);
    const refusal =
      refuseUnlessSiblings(state, from, to) ??
      refuseUnlessAbleToClear(state, to, productOf(series).qualification) ??
      refuseIfPastDeadline(state, 'allocation', now);
    if (refusal) return refusal;
    if (state.listed.giveUps.get(tradeId)?.some((offer) => isSameTradeSide(offer, held))) {
      return reject('give-up-pending', RULE, 'That side is on offer; withdraw it first.', { tradeId });
    }

    const left = Math.min(held.quantity - allocated, freeLots(state, positionOf(state, from, series), side));
    const { quantity = left } = request;
    if (left === 0 || quantity > left) {
      const detail = `${from} has ${left} lots of trade ${tradeId} left to allocate.`;
      return reject('allocation-exceeds-trade', RULE, detail, { quantity, left });
    }
    const movement = { instrument, side, quantity, from, to };
    return [
      TradeAllocated({ tradeId, market, tradeDate, ...movement, allocatedInAll: allocated + quantity }),
      movePosition(series, { ...movement, price, rule: RULE }),
    ];
  },
});
