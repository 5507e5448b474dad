import { CCP } from '../../house/books/chart';
import { namedDayNow } from '../../house/day/closures';
import { planBookMoves } from '../../house/open-business/another-day';
import type { Stage } from './define';
import { legBooks, placeFor } from './legs';
import { JGB_OTC } from './state';

/** Every leg has the day that its parties named, and its amount as they agreed it. */
export const moveJgbOtcLegs: Stage = {
  name: 'move-jgb-otc-legs',
  plan: (state) =>
    planBookMoves(
      state,
      legBooks(state).map(([book, terms]) => {
        const to = namedDayNow(state, terms.date);
        const [laterBook] = placeFor(CCP, { ...terms, date: to });
        return { book, laterBook, service: JGB_OTC, from: terms.date, to };
      }),
    ),
};
