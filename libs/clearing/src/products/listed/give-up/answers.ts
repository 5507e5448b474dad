import { type CommandDefinition, type Decision, isRejection, reject } from '@seisan/kernel';
import { owns } from '../../../house/membership/members';
import { considerationFor, premiumPostings } from '../consideration';
import { defineCommand, type WithListed } from '../define';
import { lotsPosting } from '../positions';
import type { GiveUp } from '../state';
import { buyerAndSeller } from '../transfer/move-position';
import { GiveUpDeclined, GiveUpTaken, GiveUpWithdrawn } from './events';
import { findSeriesToPass, isMeantBy, refuseIfAmbiguous, TradeReference } from './trade-reference';

interface AnswerSpec {
  readonly name: string;
  readonly summary: string;
  /** Which of the offer's two accounts gives this answer. */
  readonly by: 'from' | 'to';
  decide(state: WithListed, offer: GiveUp): Decision;
}

/** A command that ends an offer. A participant finds only the offers that it may answer. */
function defineAnswer(spec: AnswerSpec): CommandDefinition<WithListed, TradeReference, GiveUp[]> {
  return defineCommand({
    name: spec.name,
    summary: spec.summary,
    body: TradeReference,
    roles: ['participant'],
    recall: (_memos, state, reference, caller) =>
      (state.listed.giveUps.get(reference.tradeId) ?? []).filter(
        (offer) => isMeantBy(reference, offer) && owns(state, caller, offer[spec.by]),
      ),
    actsFor: (_reference, _state, [offer]) => offer?.[spec.by],
    decide(state, { tradeId, side }, { recalled: offers }) {
      const [offer] = offers;
      if (offer) return refuseIfAmbiguous(offers) ?? spec.decide(state, offer);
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
  decide(state, offer) {
    const series = findSeriesToPass(state, offer);
    if (isRejection(series)) return series;
    const { instrument, side, quantity, from, to } = offer;
    const consideration = considerationFor(series, offer.price, quantity);
    return [
      GiveUpTaken({ ...offer, ...consideration }, [
        lotsPosting(from, instrument, side, -quantity),
        lotsPosting(to, instrument, side, quantity),
        ...premiumPostings(series, consideration, ...buyerAndSeller(offer)),
      ]),
    ];
  },
});

export const declineGiveUp = defineAnswer({
  name: 'decline-give-up',
  summary: 'Refuse a give-up: the contract stays with the giver',
  by: 'to',
  decide: (_state, offer) => [GiveUpDeclined(offer)],
});

export const withdrawGiveUp = defineAnswer({
  name: 'withdraw-give-up',
  summary: 'Take back a give-up that has not been answered',
  by: 'from',
  decide: (_state, offer) => [GiveUpWithdrawn(offer)],
});
