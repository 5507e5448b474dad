import { dateOf, type Decimal, type IsoDate, type Memos, type Subject, type TokyoTime } from '@seisan/kernel';
import { BUSINESS_DAYS_KEPT, businessDaysAfter } from '../../../house/day/business-days';
import { defineEvent, type WithSwaps } from '../define';
import { addSwaps } from '../portfolio';
import type { Application, SwapsState } from '../state';
import type { Swap } from '../terms';
import { clearingOf, fileClearedSide } from './cleared-sides';

export type ApplicationReference = Omit<Application, 'swaps'>;

/** The same from either side. An id is the two accounts' own, so no third party can learn of it by using it. */
export function applicationKey({ applicationId, account, counterparty }: ApplicationReference): string {
  return `${applicationId} ${[account, counterparty].sort().join(' ')}`;
}

const memoKey = (reference: ApplicationReference): string => `swap ${applicationKey(reference)}`;

export function wasCleared(memos: Memos, state: WithSwaps, reference: ApplicationReference): boolean {
  const days = Array.from({ length: BUSINESS_DAYS_KEPT + 1 }, (_, back) =>
    businessDaysAfter(state, state.day.businessDate, -back),
  );
  return days.some((day) => memos.get(day, memoKey(reference)) !== undefined);
}

function bothSides({ account, counterparty }: ApplicationReference): Subject[] {
  return [`account:${account}`, `account:${counterparty}`];
}

export const SwapAppliedFor = defineEvent<Application & { date: IsoDate }>({
  type: 'SwapAppliedFor',
  summary: 'One side applied to clear a swap or a package.',
  subjects: bothSides,
  evolve({ swaps }, { date, ...application }) {
    swaps.applications.set(applicationKey(application), application);
  },
});

export const SWAP_APPLICATION_OUTCOMES = ['cleared', 'refused', 'withdrawn', 'lapsed'] as const;

export const SwapApplicationEnded = defineEvent<
  ApplicationReference & { date: IsoDate; outcome: (typeof SWAP_APPLICATION_OUTCOMES)[number] }
>({
  type: 'SwapApplicationEnded',
  summary: 'An application to clear swaps was cleared, refused, withdrawn or lapsed.',
  subjects: bothSides,
  evolve({ swaps }, reference) {
    swaps.applications.delete(applicationKey(reference));
  },
  memos: (ended) =>
    ended.outcome === 'cleared' ? [{ day: ended.date, key: memoKey(ended), value: true }] : [],
});

/** When an account's swaps changed, which decides the checkpoints that it has yet to meet. */
export interface Timing {
  readonly at: TokyoTime;
  /** In the evening session. */
  readonly late?: true;
}

/** Call it before the swaps are added. */
export function noteChange(swaps: SwapsState, account: string, { at, late }: Timing): void {
  // The checkpoints that went by with no swap open are not owed to the first one.
  if (swaps.portfolios.size === 0 && swaps.standing.size === 0) swaps.checkedUntil = at;
  if (late) swaps.changedLate.add(account);
}

/** One side's new contracts. It names nobody else, and posts against the clearing house. */
export interface SwapNovation extends Timing {
  readonly applicationId: string;
  readonly account: string;
  readonly swaps: readonly Swap[];
  /** Yen of margin left short, within the account's allowance. */
  readonly tolerated: Decimal;
}

export const SwapsNovated = defineEvent<SwapNovation>({
  type: 'SwapsNovated',
  summary: "One side's swaps became contracts with the clearing house.",
  subjects: ({ account, swaps }) => [
    `account:${account}`,
    ...swaps.map(({ swapId }): Subject => `swap:${swapId}`),
  ],
  evolve({ swaps }, novation) {
    noteChange(swaps, novation.account, novation);
    addSwaps(swaps, novation.account, novation.swaps);
  },
  memos: (novation) => [
    fileClearedSide({ ...novation, clearing: clearingOf(novation.swaps), date: dateOf(novation.at) }),
  ],
});
