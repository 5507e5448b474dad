import { negate } from '@seisan/kernel';
import type { CaseFacts } from '../../house/defaults/state';
import { participantNamed, participantOf } from '../../house/membership/members';
import type { Participant } from '../../house/membership/state';
import type { OpenItem, ProductLine } from '../../house/product-line';
import { movePortingDays, paymentDayAfterClosure } from './another-day';
import { SWAP_BOOKS } from './books';
import { bufferCommitted } from './buffer/held-back';
import { lotsCrossMargined } from './cross-margin/covered-lots';
import { passCrossMarginedFutures } from './cross-margin/passing';
import { swapPorting } from './default/porting';
import { swapStressLosses } from './default/stress';
import type { WithSwaps } from './define';
import { SWAP_METERS } from './meters';
import { swapMargin } from './risk/service';
import { swapsRoutine } from './routine';

const BOOK_NAMES: readonly string[] = Object.values(SWAP_BOOKS);

/** Swaps that cancel out show in no balance, but are open until they are compressed. */
function portfolios({ swaps }: WithSwaps, owners: readonly string[]): OpenItem[] {
  return owners
    .filter((owner) => swaps.portfolios.has(owner))
    .map((owner) => ({ book: SWAP_BOOKS.floating, owner, asset: 'swaps', service: 'swaps' }));
}

/** SEC-79-3: the survivors' futures that the defaulter's swap accounts were margined with. */
function crossMarginedWith(state: WithSwaps, { defaulter }: CaseFacts): Partial<CaseFacts> {
  const { accounts } = participantNamed(state, defaulter);
  const survives = ({ id, status }: Participant): boolean => id !== defaulter && status === 'active';
  const pairs = [...state.swaps.covers.values()]
    .filter(
      (cover) => accounts.includes(cover.account) && survives(participantOf(state, cover.futuresAccount)),
    )
    .map(({ account, futuresAccount }) => [account, futuresAccount] as const);
  return { crossMargined: Object.fromEntries(pairs) };
}

/** Overnight-indexed swaps, and the futures that are cross-margined with them. */
export const swapsLine: ProductLine<WithSwaps> = {
  routine: swapsRoutine,
  margin: [swapMargin],
  meters: SWAP_METERS,
  openBusiness: {
    serviceOfBook: (book) => (BOOK_NAMES.includes(book) ? 'swaps' : undefined),
    dateOfBook: () => undefined,
    serviceOfAsset: () => undefined,
    serviceOfDelivery: () => undefined,
    outsideTheBooks: portfolios,
    originsOf: (_state, [book, account, , cleared]) =>
      book === SWAP_BOOKS.accrued ? [{ account, service: 'swaps', amount: negate(cleared) }] : [],
    dayAfterClosure: paymentDayAfterClosure,
    toAnotherDay: [movePortingDays],
    toAnotherOwner: [],
    converting: [],
  },
  closeOut: {
    freezing: [],
    onDefault: [passCrossMarginedFutures],
    facts: crossMarginedWith,
    furtherGains: () => [],
    stressLosses: swapStressLosses,
    paymentsAhead: () => [],
    doneOnDefault: ({ swaps }, accounts) =>
      [...swaps.passedFutures.values()]
        .filter(({ account, from }) => accounts.includes(account) || accounts.includes(from))
        .map(({ account }) => `cross-margined futures have passed to ${account}`),
    unfinished: () => [],
  },
  porting: swapPorting,
  settlement: undefined,
  collateral: {
    committed: (state, { account, purpose }) =>
      purpose === 'customer-buffer' ? bufferCommitted(state, account) : undefined,
    refuse: () => undefined,
    afterDeposit: [],
  },
  instruments: undefined,
  crossMargin: {
    lotsReliedOn: lotsCrossMargined,
    serviceOfPassed: ({ swaps }, account, instrument) =>
      swaps.passedFutures.get(account)?.positions.some((each) => each.instrument === instrument)
        ? 'swaps'
        : undefined,
  },
};
