import type { Decimal, IsoDate, Subject } from '@seisan/kernel';
import { withoutCounterparty } from '../../../house/trades/sides';
import { fileTrade, type Trade } from '../../../house/trades/trade-register';
import { defineEvent } from '../define';
import { addTurnover } from '../netting';
import { obligationBook } from '../obligations';
import type { Netting } from '../runs';

export const TRADE_TERMS = ['regular', 'same-day', 'when-issued', 'buy-in'] as const;
export type TradeTerms = (typeof TRADE_TERMS)[number];

export interface CashTrade extends Trade {
  /** Whole yen, with any accrued interest. */
  readonly amount: Decimal;
  readonly method: Netting | 'gross' | 'when-issued';
  readonly settlementDate: IsoDate;
}

/** What is filed beside a cash trade, for a correction to find its obligations by. */
export type CashParticulars = [method: CashTrade['method'], settlementDate: IsoDate, amount: Decimal];

export function cashTradeSubjects({ tradeId, instrument, buyer, seller }: Trade): Subject[] {
  return [`trade:${tradeId}`, `instrument:${instrument}`, `account:${buyer}`, `account:${seller}`];
}

export const CashTradeNovated = defineEvent<CashTrade>({
  type: 'CashTradeNovated',
  summary: 'A trade in securities became two contracts with the clearing house.',
  subjects: cashTradeSubjects,
  redact: withoutCounterparty,
  evolve(state, { method, settlementDate, buyer, seller, amount }) {
    if (method === 'gross' || method === 'when-issued') return;
    const book = obligationBook(method === 'buy-in' ? 'non-dvp' : method, settlementDate);
    addTurnover(state, book, buyer, amount);
    addTurnover(state, book, seller, amount);
  },
  memos: (trade) => [
    fileTrade(trade, [trade.method, trade.settlementDate, trade.amount] satisfies CashParticulars),
  ],
});
