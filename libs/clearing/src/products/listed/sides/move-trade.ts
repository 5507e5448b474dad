import { Field, isRejection, OWN_RULE, reject } from '@seisan/kernel';
import { accountId } from '../../../fields';
import { owns, participantOf } from '../../../house/membership/members';
import { fileSide } from '../../../house/trades/side-register';
import { carryContractValue } from '../consideration';
import { defineCommand, defineEvent } from '../define';
import { buyerAndSeller } from '../transfer/move-position';
import { findHeldSide, findQuantity, recallHeldSides } from './held-side';
import { findPassage, type Passage, passingOf, passingSubjects } from './passing';
import { PassingRequest } from './trade-reference';

class MoveTrade extends PassingRequest {
  @Field(accountId, "Another of the same participant's accounts.")
  to!: string;
}

export const TradeMoved = defineEvent<Passage['passed']>({
  type: 'TradeMoved',
  summary: "Lots of one side of a trade moved between a participant's own accounts.",
  subjects: passingSubjects,
  redact: ({ holders, ...moved }) => moved,
  evolve: (state, moved) => carryContractValue(state, moved, ...buyerAndSeller(moved)),
  memos: (moved) => [fileSide(moved)],
});

export const moveTrade = defineCommand({
  name: 'move-trade',
  summary:
    "Move all or part of one side of a trade to another of the participant's accounts, at the trade's price",
  body: MoveTrade,
  roles: ['participant'],
  recall: (memos, state, request: MoveTrade, caller) => recallHeldSides(memos, state, request, caller),
  actsFor: (_request, _state, [newest]) => newest?.from,
  decide(state, request, { recalled, caller }) {
    const side = findHeldSide(state, request.tradeId, recalled);
    if (isRejection(side)) return side;
    const [{ from }, { to }] = [side, request];
    const isSibling = state.membership.accounts.get(to)?.participant === participantOf(state, from).id;
    if (to === from || !isSibling || !owns(state, caller, to)) {
      const detail = `${to} is not another account of the holder of ${from}. To pass a trade to another firm, give it up.`;
      return reject('move-not-allowed', OWN_RULE, detail, { from, to });
    }
    const quantity = findQuantity(state, side, request.quantity);
    if (isRejection(quantity)) return quantity;
    const passage = findPassage(state, side, passingOf(side, quantity, to));
    return isRejection(passage)
      ? passage
      : [...passage.reopening, TradeMoved(passage.passed, passage.postings)];
  },
});
