import { Field, isRejection, reject } from '@seisan/kernel';
import { accountId } from '../../../fields';
import { defineCommand } from '../define';
import { findHeldSide, findQuantity, offersOf, recallHeldSides } from '../sides/held-side';
import { findPassage, passingOf } from '../sides/passing';
import { PassingRequest } from '../sides/trade-reference';
import { GiveUpOffered, isSameOffer } from './events';

class GiveUpRequest extends PassingRequest {
  @Field(accountId, 'The account that is to take the trade up.')
  to!: string;
}

export const giveUp = defineCommand({
  name: 'give-up',
  summary: 'Offer all or part of one side of a trade to another account (SEC-46-2)',
  body: GiveUpRequest,
  roles: ['participant'],
  recall: (memos, state, request: GiveUpRequest, caller) => recallHeldSides(memos, state, request, caller),
  actsFor: (_request, _state, [newest]) => newest?.from,
  decide(state, request, { recalled, caller }) {
    const { tradeId, to } = request;
    const side = findHeldSide(state, tradeId, recalled);
    if (isRejection(side)) return side;
    if (to === side.from)
      return reject('give-up-to-same-account', 'SEC-46-2', `${to} holds it already.`, { to });
    const quantity = findQuantity(state, side, request.quantity);
    if (isRejection(quantity)) return quantity;

    const offer = { ...passingOf(side, quantity, to), openUntil: side.openUntil };
    if (offersOf(state, side).some((pending) => isSameOffer(pending, offer))) {
      const detail = `Some of that side is on offer to ${to} already; withdraw it first.`;
      return reject('give-up-pending', 'SEC-46-2', detail, { tradeId });
    }
    const passage = findPassage(state, side, offer, caller);
    return isRejection(passage) ? passage : [GiveUpOffered(offer)];
  },
});
