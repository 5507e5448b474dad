import { ownersIn } from '../../house/books/balances';
import { BOOKS } from '../../house/books/chart';
import type { Routine } from '../../house/day/routine';
import { cascadePositions, refuseIfMonthsMissing } from './commodities/cascade';
import { payThroughDeposits } from './commodities/pay-from-deposit';
import { fixSettlementPrices } from './commodities/settlement-price';
import type { WithListed } from './define';
import { refuseIfBasketEmpty } from './delivery/basket';
import { matchDeliveries } from './delivery/deliver';
import { assignExercises, endSpentLots, exerciseOptions, refuseIfShareUnknown } from './exercise/exercise';
import { SPLITTING } from './exercise/splits';
import { expirePositions, retireSeries } from './expiry';
import { lapseGiveUps } from './give-up/lapse';
import { markFutures } from './marking';
import { refuseIfPricesMissing } from './missing-prices';
import { lapseTransfers } from './transfer/lapse';

export const listedRoutine: Routine<WithListed> = {
  hasBusinessToClose: ({ balances, listed }) =>
    ownersIn(balances, BOOKS.long).size > 0 || listed.carriedValues.size > 0 || listed.transfers.size > 0,
  refuseToClose: (state) =>
    refuseIfPricesMissing(state) ??
    refuseIfMonthsMissing(state) ??
    refuseIfShareUnknown(state) ??
    refuseIfBasketEmpty(state),
  // Exercise comes before marking, so that the futures which it gives are marked from the strike at once.
  closing: [
    lapseGiveUps,
    lapseTransfers,
    fixSettlementPrices,
    exerciseOptions,
    assignExercises,
    endSpentLots,
    cascadePositions,
    markFutures,
    payThroughDeposits,
    matchDeliveries,
    expirePositions,
    retireSeries,
  ],
  opening: SPLITTING,
};
