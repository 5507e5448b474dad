import { ownersIn } from '../../house/books/balances';
import { BOOKS } from '../../house/books/chart';
import type { Routine } from '../../house/day/routine';
import { closeOutFutures, closeOutOptions } from './close-outs/automatic';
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
import { noteLastPrices } from './margin/review';
import { markFutures } from './marking';
import { refuseIfPricesMissing } from './missing-prices';
import { NIGHT_BOOKS } from './night/books';
import { bridgeNight, ENDING_THE_NIGHT } from './night/carry';
import { lapseTransfers } from './transfer/lapse';

export const listedRoutine: Routine<WithListed> = {
  hasBusinessToClose: ({ balances, listed }) =>
    [BOOKS.long, NIGHT_BOOKS.long, NIGHT_BOOKS.short].some((book) => ownersIn(balances, book).size > 0) ||
    [listed.carriedValues, listed.nightValues, listed.transfers].some(({ size }) => size > 0),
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
    closeOutOptions,
    exerciseOptions,
    assignExercises,
    endSpentLots,
    cascadePositions,
    closeOutFutures,
    markFutures,
    bridgeNight,
    payThroughDeposits,
    matchDeliveries,
    expirePositions,
    noteLastPrices,
    retireSeries,
  ],
  opening: [...SPLITTING, ...ENDING_THE_NIGHT],
};
