import {
  dateOf,
  decimal,
  type Decision,
  isRejection,
  malformed,
  reject,
  type TokyoTime,
  tokyoTime,
} from '@seisan/kernel';
import { fileTrade, type Trade } from '../../house/trades/trade-register';
import { addToSession, type PriceSetting, priceSettingOf } from './commodities/session';
import { carryContractValue, type Consideration, considerationFor, premiumPostings } from './consideration';
import { defineEvent, type WithListed } from './define';
import { lotsPosting } from './positions';
import { findSeries, productOf, refuseUnlessOnTick, refuseUnlessValidPrice, tradingHasEnded } from './series';
import { refuseUnlessAbleToTrade } from './wind-down';

export const TradeNovated = defineEvent<Trade & Consideration & { readonly setsPrice?: PriceSetting }>({
  type: 'TradeNovated',
  subjects: (trade) => [`trade:${trade.tradeId}`, `instrument:${trade.instrument}`],
  // After novation each side faces the clearing house, and never learns whom it traded with.
  redact: ({ buyer, seller, ...trade }, owns) => ({
    ...trade,
    ...(owns(buyer) && { buyer }),
    ...(owns(seller) && { seller }),
  }),
  evolve(state, trade) {
    carryContractValue(state, trade, trade.buyer, trade.seller);
    if (trade.setsPrice) addToSession(state, trade, trade.setsPrice);
  },
  memos: (trade) => [fileTrade(trade)],
});

interface Execution {
  readonly executedAt?: string;
  readonly strategy?: boolean;
}

export function novateListedTrade(
  state: WithListed,
  trade: Trade,
  execution: Execution,
  now: TokyoTime,
): Decision {
  const executedAt = execution.executedAt === undefined ? undefined : tokyoTime(execution.executedAt);
  if (executedAt !== undefined && dateOf(executedAt) > trade.tradeDate) {
    return malformed([
      { field: 'executedAt', message: `must not be after the trade date, ${trade.tradeDate}` },
    ]);
  }
  const { tradeId, market, tradeDate, instrument, buyer, seller, quantity } = trade;
  const series = findSeries(state, instrument);
  if (isRejection(series)) return series;
  if (tradingHasEnded(state, series)) {
    const { lastTradingDay } = series;
    const detail = `${instrument} last traded on ${lastTradingDay}.`;
    return reject('trading-has-ended', 'SEC-46', detail, { instrument, lastTradingDay });
  }

  const price = decimal(trade.price);
  const { pricedBy } = productOf(series);
  const refusal =
    refuseUnlessValidPrice(series, price) ??
    refuseUnlessOnTick(series, price) ??
    refuseUnlessAbleToTrade(state, buyer, series, quantity) ??
    refuseUnlessAbleToTrade(state, seller, series, -quantity);
  if (refusal) return refusal;

  const consideration = considerationFor(series, price, quantity);
  const setsPrice =
    pricedBy && !execution.strategy ? priceSettingOf(state, series, executedAt ?? now) : undefined;
  const { premium, contractValue } = consideration;
  // Named one by one: on this path, spreading two objects costs more than all the checks above.
  return [
    TradeNovated(
      {
        tradeId,
        market,
        tradeDate,
        instrument,
        buyer,
        seller,
        quantity,
        price,
        premium,
        contractValue,
        setsPrice,
      },
      [
        lotsPosting(buyer, instrument, 'buy', quantity),
        lotsPosting(seller, instrument, 'sell', quantity),
        ...premiumPostings(series, consideration, buyer, seller),
      ],
    ),
  ];
}
