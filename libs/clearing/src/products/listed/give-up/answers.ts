import {
  type CommandDefinition,
  type Decision,
  isRejection,
  known,
  Optional,
  reject,
  Rejection,
} from '@seisan/kernel';
import { accountId } from '../../../fields';
import { owns } from '../../../house/membership/members';
import { findSide, type StandingSide } from '../../../house/trades/side-register';
import { isMeantBy, refuseIfAmbiguous } from '../../../house/trades/trade-identity';
import { defineCommand, type WithListed } from '../define';
import { findPassage } from '../sides/passing';
import { TradeReference } from '../sides/trade-reference';
import type { GiveUp } from '../state';
import { GiveUpDeclined, GiveUpTaken, GiveUpWithdrawn } from './events';

class Answer extends TradeReference {
  @Optional(accountId, 'The account that offered it. Needed only when the side has several offers.')
  from?: string;

  @Optional(accountId, 'The account that it was offered to. Needed only when the side has several offers.')
  to?: string;
}

interface Offered {
  readonly offer: GiveUp;
  readonly standing: StandingSide;
}

interface AnswerSpec {
  readonly name: string;
  readonly summary: string;
  /** Which of the offer's two accounts gives this answer. */
  readonly by: 'from' | 'to';
  decide(state: WithListed, offered: Offered): Decision;
}

function isAnswered({ side, from, to, ...trade }: Answer, offer: GiveUp): boolean {
  return (
    isMeantBy(trade, offer) &&
    side === offer.side &&
    (from ?? offer.from) === offer.from &&
    (to ?? offer.to) === offer.to
  );
}

function refuseIfSeveral(offers: readonly GiveUp[]): Rejection | undefined {
  if (offers.length < 2) return undefined;
  return reject('ambiguous-give-up', 'SEC-46-2', 'That side has several offers: give from or to.', {
    offers: offers.map(({ from, to }) => `${from} ${to}`),
  });
}

/** A command that ends an offer. A participant finds only the offers that it may answer. */
function defineAnswer(spec: AnswerSpec): CommandDefinition<WithListed, Answer, Offered[]> {
  return defineCommand({
    name: spec.name,
    summary: spec.summary,
    body: Answer,
    roles: ['participant'],
    recall: (memos, state, answer, caller) =>
      (state.listed.giveUps.get(answer.tradeId) ?? [])
        .filter((offer) => isAnswered(answer, offer) && owns(state, caller, offer[spec.by]))
        .map((offer) => ({ offer, standing: known(findSide(memos, offer), 'a side that is on offer') })),
    actsFor: (_answer, _state, [first]) => first?.offer[spec.by],
    decide(state, { tradeId, side }, { recalled }) {
      const [first] = recalled;
      const offers = recalled.map(({ offer }) => offer);
      if (first) return refuseIfAmbiguous(offers) ?? refuseIfSeveral(offers) ?? spec.decide(state, first);
      const detail = `The ${side} side of trade ${tradeId} is not on offer.`;
      return reject('no-give-up-pending', 'SEC-46-2', detail, { tradeId, side });
    },
  });
}

/**
 * SEC-73-33: the taker is treated as having made the trade. It passes at the trade's own price, so the next
 * close also moves the premium and any differences that the giver has already paid or received.
 */
export const takeUp = defineAnswer({
  name: 'take-up',
  summary: 'Accept a give-up: the contract ends for the giver and arises for the taker',
  by: 'to',
  decide(state, { offer, standing }) {
    const passage = findPassage(state, standing, offer);
    if (isRejection(passage)) return passage;
    return [...passage.reopening, GiveUpTaken({ ...offer, ...passage.passed }, passage.postings)];
  },
});

export const declineGiveUp = defineAnswer({
  name: 'decline-give-up',
  summary: 'Refuse a give-up: the contract stays with the giver',
  by: 'to',
  decide: (_state, { offer }) => [GiveUpDeclined(offer)],
});

export const withdrawGiveUp = defineAnswer({
  name: 'withdraw-give-up',
  summary: 'Take back a give-up that has not been answered',
  by: 'from',
  decide: (_state, { offer }) => [GiveUpWithdrawn(offer)],
});
