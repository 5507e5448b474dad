import {
  decimal,
  type Decimal,
  type Decision,
  type IsoDate,
  isRejection,
  type Memo,
  reject,
  Rejection,
  type TokyoTime,
  tokyoTime,
  type NetPostings,
} from '@seisan/kernel';
import { withoutCounterparty } from '../../house/trades/sides';
import { fileTrade, type Trade } from '../../house/trades/trade-register';
import { filePriceSetter } from './commodities/price-setters';
import { addToSession, type PriceSetting, priceSettingOf } from './commodities/session';
import { carryContractValue, type Consideration, considerationFor, premiumPostings } from './consideration';
import { defineEvent, type WithListed } from './define';
import { lotsPosting } from './positions';
import { findSeries, productOf, refuseUnlessOnTick, refuseUnlessValidPrice } from './series';
import { Series } from './terms';
import { refuseUnlessAbleToTrade } from './wind-down';

/** How a trade was made, where that is not by an ordinary order in the day's book. */
export interface ListedParticulars {
  readonly offBook?: true;
  readonly setsPrice?: PriceSetting;
}

export type ListedTrade = Trade & Consideration & ListedParticulars;

export function foldTrade(state: WithListed, trade: ListedTrade): void {
  carryContractValue(state, trade, trade.buyer, trade.seller);
  if (trade.setsPrice) addToSession(state, trade, trade.setsPrice);
}

export function fileListedTrade(trade: ListedTrade): Memo[] {
  const { offBook, setsPrice } = trade;
  const filed = fileTrade(trade, offBook || setsPrice ? { offBook, setsPrice } : undefined);
  return setsPrice ? [filed, filePriceSetter({ ...trade, setsPrice })] : [filed];
}

export const TradeNovated = defineEvent<ListedTrade>({
  type: 'TradeNovated',
  summary: 'A trade in a future or an option became two contracts with the clearing house.',
  subjects: (trade) => [`trade:${trade.tradeId}`, `instrument:${trade.instrument}`],
  redact: withoutCounterparty,
  evolve: foldTrade,
  memos: fileListedTrade,
});

interface Execution {
  readonly executedAt?: string;
  readonly strategy?: boolean;
  readonly offBook?: boolean;
}

/** The step of a price that is agreed off the order book, and of an average. */
export const FINEST_TICK = '0.0001';

export function refuseUnlessTradePrice(
  series: Series,
  price: Decimal,
  offBook?: boolean,
): Rejection | undefined {
  const steps = offBook ? { ...series, tick: FINEST_TICK, tickBands: undefined } : series;
  return refuseUnlessValidPrice(series, price) ?? refuseUnlessOnTick(steps, price);
}

/** Its premium would be worked out on the terms that the split is about to replace. */
function refuseIfSplitOvernight(
  state: WithListed,
  series: Series,
  tradeDate: IsoDate,
): Rejection | undefined {
  const exDate = state.listed.splits.get(series.underlying)?.exDate;
  if (exDate === undefined || exDate > tradeDate || productOf(series).settlesIn !== 'shares')
    return undefined;
  const { instrument } = series;
  const detail = `${instrument} is adjusted as ${tradeDate} opens. Report the trade once it has.`;
  return reject('series-adjusted', 'SEC-79-2', detail, { instrument, splitOn: exDate });
}

/** The trade is of the open business day or the next. */
export function novateListedTrade(
  state: WithListed,
  trade: Trade,
  execution: Execution,
  now: TokyoTime,
  pending?: NetPostings,
): Decision {
  const { tradeId, market, tradeDate, instrument, buyer, seller, quantity } = trade;
  const series = findSeries(state, instrument);
  if (isRejection(series)) return series;
  const { lastTradingDay } = series;
  if (lastTradingDay < tradeDate) {
    const detail = `${instrument} last traded on ${lastTradingDay}.`;
    return reject('trading-has-ended', 'SEC-46', detail, { instrument, lastTradingDay });
  }
  const night = tradeDate > state.day.businessDate || undefined;
  const offBook = execution.offBook === true || undefined;
  const price = decimal(trade.price);
  const refusal =
    refuseUnlessTradePrice(series, price, offBook) ??
    refuseUnlessAbleToTrade(state, buyer, series, quantity, pending) ??
    refuseUnlessAbleToTrade(state, seller, series, -quantity, pending) ??
    (night && refuseIfSplitOvernight(state, series, tradeDate));
  if (refusal) return refusal;

  const { premium, contractValue } = considerationFor(series, price, quantity);
  const setsPrice =
    productOf(series).pricedBy && !execution.strategy && !offBook
      ? priceSettingOf(state, series, tradeDate, tokyoTime(execution.executedAt ?? now))
      : undefined;
  // Named one by one: on this path, spreading two objects costs more than all the checks above.
  const novated = {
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
    night,
    offBook,
    setsPrice,
  };
  return [
    TradeNovated(novated, [
      lotsPosting(buyer, instrument, 'buy', quantity, night),
      lotsPosting(seller, instrument, 'sell', quantity, night),
      ...premiumPostings(series, novated, buyer, seller),
    ]),
  ];
}
