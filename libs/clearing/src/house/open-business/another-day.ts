import {
  addDays,
  big,
  dayNumber,
  type Decimal,
  decimal,
  type DomainEvent,
  type IsoDate,
  move,
  roundUp,
  type StagePlan,
} from '@seisan/kernel';
import { balanceOf, ownersIn } from '../books/balances';
import { defineEvent, planFor } from '../define';
import { splitAheadOf } from '../market-data/share-splits';
import { participantOf } from '../membership/members';
import { type Distribution, incomeBetween } from '../securities/distributions';
import type { Service } from '../services';
import type { HouseState } from '../state';
import { passOn } from './entitlements';

export interface Rescheduling {
  /** The one that it has left. */
  readonly book: string;
  readonly account: string;
  readonly service: Service;
  readonly asset: string;
  /** To collect or receive. Negative: to deliver or pay. */
  readonly amount: Decimal;
  readonly from: IsoDate;
  readonly to: IsoDate;
}

export const ObligationRescheduled = defineEvent<Rescheduling>({
  type: 'ObligationRescheduled',
  summary: 'An obligation moved to another settlement day.',
  subjects: ({ account }) => [`account:${account}`],
});

/** A book that holds what is due on one day, and the book that is to take its place. */
export interface BookMove extends Pick<Rescheduling, 'book' | 'service' | 'from' | 'to'> {
  readonly laterBook: string;
  /** The part of an account's balance that is in old shares, though the book is for a day after a split. */
  oldShares?(account: string, asset: string): number;
}

/** A split's effective date moves with its trades, and may pass a record date. That dividend is then for an old share. */
function heldFor(
  state: HouseState,
  { from }: Distribution,
  books: BookMove,
  account: string,
  asset: string,
): Decimal {
  const amount = balanceOf(state.balances, books.book, account, asset);
  const split = splitAheadOf(state, asset, addDays(from, -1));
  if (!split || books.to < split.effectiveDate) return amount;
  const old = books.oldShares?.(account, asset) ?? 0;
  return decimal(
    roundUp(big(amount).minus(old).times(split.sharesBefore).div(split.sharesAfter), 12).plus(old),
  );
}

function reschedule(state: HouseState, books: BookMove, account: string, asset: string): DomainEvent[] {
  const { book, laterBook, service, from, to } = books;
  const amount = balanceOf(state.balances, book, account, asset);
  const participant = participantOf(state, account).id;
  const claimant = { source: `${book}:${account}:${asset}`, participant, account, service };
  return [
    ObligationRescheduled(
      { book, account, service, asset, amount, from, to },
      move(amount, asset, [book, account], [laterBook, account]),
    ),
    ...incomeBetween(state, asset, from, to).flatMap((income) =>
      passOn(state, income, { ...claimant, quantity: heldFor(state, income, books, account, asset) }),
    ),
  ];
}

/** Sorts later days first. */
const latestFirst = (date: IsoDate): string => String(999_999 - dayNumber(date));

/**
 * The amounts stay as they were agreed, so a coupon or a dividend that falls in between is passed on. The latest
 * book goes first, so that nothing is moved into a book that has yet to be emptied.
 */
export function planBookMoves(state: HouseState, moves: readonly BookMove[]): StagePlan {
  return planFor(
    moves
      .filter(({ from, to }) => from !== to)
      .flatMap((books) =>
        [...ownersIn(state.balances, books.book)].flatMap(([account, holdings]) =>
          Array.from(holdings.keys(), (asset) => ({ books, account, asset })),
        ),
      ),
    ({ books, account, asset }) => `${latestFirst(books.from)} ${books.book} ${account} ${asset}`,
    ({ books, account, asset }) => reschedule(state, books, account, asset),
  );
}
