import type { Decimal, IsoDate } from '@seisan/kernel';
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

export const CashTradeNovated = defineEvent<CashTrade>({
  type: 'CashTradeNovated',
  summary: 'A trade in securities became two contracts with the clearing house.',
  subjects: ({ tradeId, instrument, buyer, seller }) => [
    `trade:${tradeId}`,
    `instrument:${instrument}`,
    `account:${buyer}`,
    `account:${seller}`,
  ],
  redact: ({ buyer, seller, ...trade }, owns) => ({
    ...trade,
    ...(owns(buyer) && { buyer }),
    ...(owns(seller) && { seller }),
  }),
  evolve(state, { method, settlementDate, buyer, seller, amount }) {
    if (method === 'gross' || method === 'when-issued') return;
    const book = obligationBook(method === 'buy-in' ? 'non-dvp' : method, settlementDate);
    addTurnover(state, book, buyer, amount);
    addTurnover(state, book, seller, amount);
  },
  memos: (trade) => [fileTrade(trade)],
});
