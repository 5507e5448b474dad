import {
  add,
  type Decimal,
  decimal,
  type DomainEvent,
  larger,
  move,
  negate,
  type Numeric,
  type Posting,
  type Subject,
} from '@seisan/kernel';
import { balanceOf } from '../../../house/books/balances';
import { YEN } from '../../../house/books/chart';
import { collateralValueOf } from '../../../house/collateral/deposits';
import { houseAccountOf, participantOf } from '../../../house/membership/members';
import { SWAP_BOOKS } from '../books';
import { defineEvent, type WithSwaps } from '../define';
import type { MarginStanding } from '../novation/acceptance';

export const BUFFER_OCCASIONS = ['novation', 'intraday', 'evening', 'end-of-day'] as const;
type BufferOccasion = (typeof BUFFER_OCCASIONS)[number];

interface BufferMovement {
  readonly account: string;
  readonly occasion: BufferOccasion;
  /** Yen. */
  readonly amount: Decimal;
  /** Yen: all that is applied to the account after this. */
  readonly applied: Decimal;
}

const subjects = ({ account }: { account: string }): Subject[] => [`account:${account}`];

function sourceOf(state: WithSwaps, account: string): string {
  return state.swaps.bufferSources.get(account) ?? houseAccountOf(participantOf(state, account).id);
}

export const BufferApplied = defineEvent<BufferMovement>({
  type: 'BufferApplied',
  summary: "A broker's customer buffer was applied to a client's shortfall.",
  subjects,
  evolve(state, { account }) {
    state.swaps.bufferSources.set(account, sourceOf(state, account));
  },
});

export const BufferReleased = defineEvent<BufferMovement & { heldBack?: Decimal }>({
  type: 'BufferReleased',
  summary: 'Customer buffer was released from a client.',
  subjects,
  evolve({ swaps }, { account, applied, heldBack }) {
    if (applied === '0') swaps.bufferSources.delete(account);
    if (heldBack) swaps.bufferHeldBack.set(account, heldBack);
  },
});

/** The client has made good its margin, so its broker can have the released buffer back. */
export const BufferFreed = defineEvent<{ account: string; amount: Decimal }>({
  type: 'BufferFreed',
  summary: 'A client made good its margin, so its broker can withdraw the released buffer.',
  subjects,
  evolve({ swaps }, { account }) {
    swaps.bufferHeldBack.delete(account);
  },
});

/** Yen. For a house account it is negative: all that is applied to its clients. */
export function bufferAppliedTo({ balances }: WithSwaps, account: string): Decimal {
  return balanceOf(balances, SWAP_BOOKS.bufferApplied, account, YEN);
}

export function accountsWithBuffer(state: WithSwaps): string[] {
  return [...state.swaps.bufferSources.keys()];
}

/** IRS-2(1)(4-8). A participant's buffer is deposited in its house account. */
export function unappliedIn(state: WithSwaps, house: string): Decimal {
  return decimal(
    larger(0, add(collateralValueOf(state, house, 'customer-buffer'), bufferAppliedTo(state, house))),
  );
}

export function bufferStanding(
  state: WithSwaps,
  account: string,
): Pick<MarginStanding, 'bufferApplied' | 'bufferCap' | 'bufferUnapplied'> {
  return {
    bufferApplied: decimal(larger(0, bufferAppliedTo(state, account))),
    bufferCap: state.swaps.bufferTerms.get(account)?.cap ?? '0',
    bufferUnapplied: unappliedIn(state, sourceOf(state, account)),
  };
}

function toClient(state: WithSwaps, account: string, amount: Decimal): Posting[] {
  return move(
    amount,
    YEN,
    [SWAP_BOOKS.bufferApplied, sourceOf(state, account)],
    [SWAP_BOOKS.bufferApplied, account],
  );
}

export function applyBuffer(
  state: WithSwaps,
  account: string,
  yen: Numeric,
  occasion: BufferOccasion,
): DomainEvent[] {
  const amount = decimal(yen);
  if (amount === '0') return [];
  const applied = add(bufferAppliedTo(state, account), amount);
  return [BufferApplied({ account, occasion, amount, applied }, toClient(state, account, amount))];
}

/** What is released at the end of the day stays with the clearing house until the client has made it good. */
export function releaseBuffer(
  state: WithSwaps,
  account: string,
  yen: Numeric,
  occasion: BufferOccasion,
): DomainEvent[] {
  const amount = decimal(yen);
  if (amount === '0') return [];
  const applied = add(bufferAppliedTo(state, account), negate(amount));
  const heldBack =
    occasion === 'end-of-day'
      ? decimal(larger(amount, state.swaps.bufferHeldBack.get(account) ?? 0))
      : undefined;
  return [
    BufferReleased(
      { account, occasion, amount, applied, heldBack },
      toClient(state, account, negate(amount)),
    ),
  ];
}
