import { type Caller, Field, isRejection, type Memos, reject, type Rejection } from '@seisan/kernel';
import { accountId } from '../../../fields';
import { findAccount, refuseUnlessAbleToClear } from '../../../house/membership/members';
import { allocationsOf, fileAllocation, fileSide, lotsHeld } from '../../../house/trades/side-register';
import type { TradeSide } from '../../../house/trades/sides';
import { refuseIfAmbiguous } from '../../../house/trades/trade-identity';
import { defineCommand, defineEvent, type WithListed } from '../define';
import { productOf, seriesOf } from '../series';
import { type HeldSide, offersOf, recallHeldSides, refuseIfAveraged } from '../sides/held-side';
import { findPassage, lotsStanding, type Passed, passingOf } from '../sides/passing';
import { PassingRequest } from '../sides/trade-reference';
import type { Movement } from '../state';
import { PositionMoved } from '../transfer/move-position';
import { refuseIfPastDeadline } from './deadlines';

const RULE = 'COM-13';

class AllocateTrade extends PassingRequest {
  @Field(accountId, "Another of the participant's accounts, not its house account.")
  to!: string;
}

type Allocation = TradeSide &
  Movement &
  Partial<Pick<Passed, 'price' | 'holders'>> & { readonly allocatedInAll: number };

/** A `PositionMoved` follows, with the postings. */
export const TradeAllocated = defineEvent<Allocation>({
  type: 'TradeAllocated',
  summary: 'Lots of a commodity trade were allocated to another customer account.',
  subjects: ({ tradeId, from, to }) => [`trade:${tradeId}`, `account:${from}`, `account:${to}`],
  redact: ({ holders, ...allocation }) => allocation,
  memos: ({ price, holders, ...allocation }) => [
    fileAllocation(allocation, allocation.allocatedInAll, {
      account: allocation.to,
      quantity: allocation.quantity,
    }),
    ...(holders && price !== undefined ? [fileSide({ ...allocation, price, holders })] : []),
  ],
});

type Held = HeldSide & { readonly allocated: number };

/** Today's, and tonight's. */
function todaysSides(memos: Memos, state: WithListed, request: AllocateTrade, caller: Caller): Held[] {
  return recallHeldSides(memos, state, request, caller)
    .filter(({ tradeDate }) => tradeDate >= state.day.businessDate)
    .map((held) => ({ ...held, allocated: lotsHeld(allocationsOf(memos, held)) }));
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
    const ambiguous = refuseIfAmbiguous(recalled) ?? refuseIfAveraged(held);
    if (ambiguous) return ambiguous;
    if (!state.listed.series.has(instrument) || !productOf(seriesOf(state, instrument)).pricedBy) {
      const detail = `${instrument} is not cleared under the commodity rules. Give the trade up instead.`;
      return reject('allocation-not-allowed', RULE, detail, { instrument });
    }
    const series = seriesOf(state, instrument);
    const night = tradeDate > state.day.businessDate;
    const refusal =
      refuseUnlessSiblings(state, from, to) ??
      refuseUnlessAbleToClear(state, to, productOf(series).qualification) ??
      (night ? undefined : refuseIfPastDeadline(state, 'allocation', now));
    if (refusal) return refusal;
    if (offersOf(state, held).some((offer) => offer.from === from)) {
      return reject('give-up-pending', RULE, 'That side is on offer; withdraw it first.', { tradeId });
    }

    const left = Math.min(held.held, lotsStanding(state, from, series, side, night));
    const { quantity = left } = request;
    if (left === 0 || quantity > left) {
      const detail = `${from} has ${left} lots of trade ${tradeId} left to allocate.`;
      return reject('allocation-exceeds-trade', RULE, detail, { quantity, left });
    }
    const passage = findPassage(state, held, passingOf(held, quantity, to));
    if (isRejection(passage)) return passage;
    const { holders, contractValue } = passage.passed;
    const movement = { instrument, side, quantity, from, to, price };
    return [
      TradeAllocated({
        tradeId,
        market,
        tradeDate,
        ...movement,
        allocatedInAll: allocated + quantity,
        holders,
      }),
      PositionMoved({ ...movement, rule: RULE, contractValue, night: night || undefined }, passage.postings),
    ];
  },
});
