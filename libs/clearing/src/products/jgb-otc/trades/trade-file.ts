import type { Memo, Memos } from '@seisan/kernel';
import { daysOnFile } from '../../../house/trades/trade-register';
import type { WithJgbOtc } from '../define';
import type { JgbOtcTrade } from './jgb-trade';

/** Recent OTC JGB trades, kept on disk as they were novated and, if that differs, as they now stand. */
export type FiledJgbTrade = JgbOtcTrade & { readonly cancelled?: true };

type Version = 'novated' | 'restated';

const keyOf = (tradeId: string, version: Version): string => `j ${tradeId} ${version}`;

export function fileJgbTrade(trade: FiledJgbTrade, version: Version): Memo {
  return { day: trade.tradeDate, key: keyOf(trade.tradeId, version), value: trade };
}

/** As they were novated, newest first. */
export function jgbTradesFiled(memos: Memos, state: WithJgbOtc, tradeId: string): JgbOtcTrade[] {
  return daysOnFile(memos, state).flatMap(
    (day) => (memos.get(day, keyOf(tradeId, 'novated')) as JgbOtcTrade | undefined) ?? [],
  );
}

export function restatedJgbTrade(
  memos: Memos,
  { tradeId, tradeDate }: JgbOtcTrade,
): FiledJgbTrade | undefined {
  return memos.get(tradeDate, keyOf(tradeId, 'restated')) as FiledJgbTrade | undefined;
}
