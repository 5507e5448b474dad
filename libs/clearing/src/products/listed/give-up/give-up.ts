import { type Caller, Field, is, isRejection, type Memos, reject } from '@seisan/kernel';
import { accountId } from '../../../fields';
import { BUSINESS_DAYS_KEPT, businessDaysAfter } from '../../../house/day/business-days';
import { owns } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { lotsAllocated, tradesFiled } from '../../../house/trades/trade-register';
import { defineCommand, type WithListed } from '../define';
import type { GiveUp } from '../state';
import { GiveUpOffered, isSameTradeSide } from './events';
import { findSeriesToPass, isMeantBy, refuseIfAmbiguous, TradeReference } from './trade-reference';

const giveUpDays = defineParameter({
  name: 'give-up-days',
  summary: 'A trade can be given up until the close of this many business days after its own',
  rule: 'SEC-46-2',
  source: 'seisan',
  type: is.integer(0, BUSINESS_DAYS_KEPT),
  initial: 3,
});

class GiveUpRequest extends TradeReference {
  @Field(accountId, 'The account that is to take the trade up.')
  to!: string;
}

/** The offers that the request could mean, newest first. A participant finds only its own trades. */
function possibleOffers(memos: Memos, state: WithListed, request: GiveUpRequest, caller: Caller): GiveUp[] {
  const { side, to } = request;
  return Array.from({ length: BUSINESS_DAYS_KEPT + 1 }, (_, age) => age)
    .flatMap((age) =>
      tradesFiled(memos, businessDaysAfter(state, state.day.businessDate, -age), request.tradeId),
    )
    .map(({ buyer, seller, ...trade }) => ({
      ...trade,
      side,
      quantity: trade.quantity - lotsAllocated(memos, { ...trade, side }),
      from: side === 'buy' ? buyer : seller,
      to,
      openUntil: businessDaysAfter(state, trade.tradeDate, giveUpDays.in(state, trade.tradeDate)),
    }))
    .filter((offer) => isMeantBy(request, offer) && owns(state, caller, offer.from));
}

export const giveUp = defineCommand({
  name: 'give-up',
  summary: 'Offer one side of a trade to another account (SEC-46-2)',
  body: GiveUpRequest,
  roles: ['participant'],
  recall: possibleOffers,
  actsFor: (_request, _state, [newest]) => newest?.from,
  decide(state, { tradeId }, { recalled: possible }) {
    const [newest] = possible;
    if (!newest)
      return reject('unknown-trade', 'SEC-46-2', `No recent trade has the id ${tradeId}.`, { tradeId });
    const inTime = possible.filter(({ openUntil }) => openUntil >= state.day.businessDate);
    const [offer] = inTime;
    if (!offer) {
      const { openUntil } = newest;
      const detail = `Trade ${tradeId} could be given up until the close of ${openUntil}.`;
      return reject('give-up-window-closed', 'SEC-46-2', detail, { tradeId, openUntil });
    }
    const ambiguous = refuseIfAmbiguous(inTime);
    if (ambiguous) return ambiguous;

    if (offer.to === offer.from) {
      return reject('give-up-to-same-account', 'SEC-46-2', `${offer.to} holds it already.`, { to: offer.to });
    }
    if (state.listed.giveUps.get(tradeId)?.some((pending) => isSameTradeSide(pending, offer))) {
      return reject('give-up-pending', 'SEC-46-2', 'That side is on offer already; withdraw it first.', {
        tradeId,
      });
    }
    const series = findSeriesToPass(state, offer);
    return isRejection(series) ? series : [GiveUpOffered(offer)];
  },
});
