import { countedDayNow } from '../../../house/day/closures';
import { planFor } from '../../../house/define';
import { defineEvent, type Stage } from '../define';
import { passingSubjects } from '../sides/passing';
import type { GiveUp } from '../state';
import { isSameOffer } from './events';

export const GiveUpExtended = defineEvent<GiveUp>({
  type: 'GiveUpExtended',
  summary: 'A closure put off the last day for taking up a give-up.',
  subjects: (offer) => passingSubjects(offer),
  evolve({ listed }, extended) {
    const offers = listed.giveUps.get(extended.tradeId) ?? [];
    listed.giveUps.set(
      extended.tradeId,
      offers.map((offer) => (isSameOffer(offer, extended) ? extended : offer)),
    );
  },
});

/** An offer stands for so many business days after its trade. */
export const moveGiveUps: Stage = {
  name: 'move-give-ups',
  plan: (state) =>
    planFor(
      [...state.listed.giveUps.values()].flat(),
      ({ tradeDate, market, tradeId, side, from, to }) =>
        [tradeDate, market, tradeId, side, from, to].join(' '),
      (offer) => {
        const openUntil = countedDayNow(state, offer.openUntil);
        return openUntil === offer.openUntil ? [] : [GiveUpExtended({ ...offer, openUntil })];
      },
    ),
};
