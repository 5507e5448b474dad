import { nextBusinessDay } from '../../../house/day/business-days';
import { planFor } from '../../../house/define';
import type { Stage } from '../define';
import { expiresToday, seriesOf } from '../series';
import { GiveUpLapsed } from './events';

export const lapseGiveUps: Stage = {
  name: 'lapse-give-ups',
  plan(state) {
    const tomorrow = nextBusinessDay(state);
    return planFor(
      [...state.listed.giveUps.values()]
        .flat()
        .filter(
          (offer) => offer.openUntil < tomorrow || expiresToday(state, seriesOf(state, offer.instrument)),
        ),
      ({ tradeDate, market, tradeId, side, from, to }) =>
        [tradeDate, market, tradeId, side, from, to].join(' '),
      (offer) => [GiveUpLapsed(offer)],
    );
  },
};
