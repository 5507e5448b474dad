import type { IsoDate, Memo, Memos } from '@seisan/kernel';
import { daysOnFile } from '../../../house/trades/trade-register';
import type { WithSwaps } from '../define';
import type { Swap } from '../terms';

/** One side of a recent application, with its swaps as they were cleared or have since been corrected. */
export interface ClearedSide {
  readonly applicationId: string;
  /** What the ids of both sides' swaps began with, such as `SW-812`. Other accounts may use the same application id. */
  readonly clearing: string;
  readonly date: IsoDate;
  readonly account: string;
  readonly swaps: readonly Swap[];
}

export function clearingOf(swaps: readonly Swap[]): string {
  return (swaps[0]?.swapId ?? '').replace(/-\d+$/, '');
}

export function fileClearedSide({ applicationId, clearing, date, account, swaps }: ClearedSide): Memo {
  const value: ClearedSide = { applicationId, clearing, date, account, swaps };
  return { day: date, key: `w ${applicationId} ${clearing} ${account}`, value };
}

export function clearedSidesFiled(memos: Memos, state: WithSwaps, applicationId: string): ClearedSide[] {
  return daysOnFile(memos, state).flatMap(
    (day) => memos.startingWith(day, `w ${applicationId} `) as ClearedSide[],
  );
}
