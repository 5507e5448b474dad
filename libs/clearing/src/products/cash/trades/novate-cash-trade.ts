import {
  type Decimal,
  decimal,
  type Decision,
  is,
  type IsoDate,
  isRejection,
  multiply,
  OWN_RULE,
  reject,
  type Rejection,
  truncate,
  type NetPostings,
} from '@seisan/kernel';
import { balanceOf } from '../../../house/books/balances';
import { refuseUnlessAbleToClear } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { isBond, marketValue, type Security } from '../../../house/securities/terms';
import { instructGrossDelivery, jgbDeadlines } from '../../../house/settlement/gross-delivery';
import type { Trade } from '../../../house/trades/trade-register';
import { END_OF_DAY } from '../deadlines';
import type { WithCash } from '../define';
import { buyInsOf } from '../fails/buy-ins';
import { fillBuyIns } from '../fails/fill-buy-ins';
import { findRoute, interestOn, refuseUnlessWholeUnits, type Route, settlementDayAfter } from '../issues';
import { obligationBook, purchase, sale, whenIssuedBook } from '../obligations';
import { whenIssuedTermsOf } from '../when-issued/terms';
import { type CashTrade, CashTradeNovated, type TradeTerms } from './cash-trade';
import { refuseUnlessAbleToTrade } from './finance-companies';

/** For one account, issue and day. Thousands of them still add up exactly as JSON integers. */
export const MAX_NET_QUANTITY = 1e12;

export const settlementCycle = defineParameter({
  name: 'settlement-cycle',
  summary: 'Business days from a regular cash trade to its settlement',
  rule: 'SEC-50',
  source: 'seisan',
  type: is.integer(1, 10),
  initial: 2,
});

export function refuseIfTooLarge(
  state: WithCash,
  book: string,
  { instrument, buyer, seller, quantity }: Pick<Trade, 'instrument' | 'buyer' | 'seller' | 'quantity'>,
  pending?: NetPostings,
): Rejection | undefined {
  const held = (account: string): number =>
    Number(balanceOf(state.balances, book, account, instrument)) +
    (pending?.quantity(book, account, instrument) ?? 0);
  if (Math.max(held(buyer), -held(seller)) + quantity <= MAX_NET_QUANTITY) return undefined;
  const detail = `An account's net quantity in an issue for one day is at most ${MAX_NET_QUANTITY}.`;
  return reject('obligation-too-large', OWN_RULE, detail, { instrument, limit: MAX_NET_QUANTITY });
}

function netted(state: WithCash, trade: CashTrade, book: string, pending?: NetPostings): Decision {
  const { instrument, buyer, seller, quantity, amount } = trade;
  return (
    refuseIfTooLarge(state, book, trade, pending) ?? [
      CashTradeNovated(trade, [
        ...purchase([book, buyer], instrument, quantity, amount),
        ...sale([book, seller], instrument, quantity, amount),
      ]),
    ]
  );
}

/** SEC-71: trade by trade. */
function gross(state: WithCash, trade: CashTrade, position: number): Decision {
  const { tradeId, instrument, quantity, amount, tradeDate, settlementDate: valueDate } = trade;
  const deadlines =
    valueDate === tradeDate ? { deliver: END_OF_DAY, pay: END_OF_DAY } : jgbDeadlines.in(state, valueDate);
  const terms = { tradeId, instrument, quantity, amount, valueDate, deadlines };
  return [
    CashTradeNovated(trade),
    ...instructGrossDelivery(state, {
      ...terms,
      id: `JGB-${position}-S`,
      account: trade.seller,
      side: 'sell',
    }),
    ...instructGrossDelivery(state, { ...terms, id: `JGB-${position}-B`, account: trade.buyer, side: 'buy' }),
  ];
}

/** The day that a trade on these terms settles, if the issue can be traded on them today. */
function findSettlementDate(state: WithCash, security: Security, terms: TradeTerms): IsoDate | Rejection {
  const { instrument, maturity } = security;
  const whenIssued = whenIssuedTermsOf(state, instrument);
  if ((terms === 'when-issued') !== (whenIssued !== undefined)) {
    const detail = `${instrument} is ${whenIssued ? 'traded when-issued only' : 'not traded when-issued'}.`;
    return reject('wrong-trade-terms', 'SEC-47', detail, { instrument, terms });
  }
  if (whenIssued) {
    const { lastTradingDay, settlementDate } = whenIssued;
    if (state.day.businessDate <= lastTradingDay) return settlementDate;
    const detail = `${instrument} last traded on ${lastTradingDay}.`;
    return reject('trading-has-ended', 'SEC-69', detail, { instrument, lastTradingDay });
  }
  const days = terms === 'regular' ? settlementCycle.in(state) : terms === 'buy-in' ? 1 : 0;
  const settlementDate = settlementDayAfter(state, security, days);
  if (maturity === undefined || settlementDate < maturity) return settlementDate;
  const detail = `${instrument} is redeemed on ${maturity}, and the trade would settle on ${settlementDate}.`;
  return reject('trading-has-ended', 'SEC-46', detail, { instrument, maturity });
}

/** SEC-47(3): same-day trades, when-issued trades and buy-ins leave their issue's usual route. */
function methodFor(route: Route, terms: TradeTerms): CashTrade['method'] {
  return terms === 'regular' || (terms === 'same-day' && route === 'gross') ? route : terms;
}

export function refuseUnlessPositive(instrument: string, price: Decimal): Rejection | undefined {
  if (decimal(price) !== '0' && !price.startsWith('-')) return undefined;
  return reject('price-out-of-range', 'SEC-46', `${instrument} cannot be priced at ${price}.`, {
    instrument,
    price,
  });
}

/** Whole yen, with any accrued interest. */
export function contractAmount(
  state: WithCash,
  security: Security,
  { price, quantity }: Trade,
  date: IsoDate,
): Decimal {
  if (!isBond(security) && !price.includes('.')) return multiply(price, String(quantity));
  return decimal(
    truncate(marketValue(security, price, quantity)).plus(interestOn(state, security, quantity, date)),
  );
}

/** A split or a new trading unit can leave a fail that is an odd lot, and it is bought in whole. */
function refuseUnlessAbleToBuyIn(
  state: WithCash,
  security: Security,
  { buyer, seller, quantity }: Trade,
): Rejection | undefined {
  const isAskedFor = buyInsOf(state, security.instrument).some((buyIn) => buyIn.quantity === quantity);
  return (
    (isAskedFor ? undefined : refuseUnlessWholeUnits(security, quantity)) ??
    refuseUnlessAbleToClear(state, buyer, 'cash') ??
    refuseUnlessAbleToClear(state, seller, 'cash')
  );
}

export function novateCashTrade(
  state: WithCash,
  security: Security,
  reported: Trade,
  statedTerms: TradeTerms | undefined,
  position: number,
  pending?: NetPostings,
): Decision {
  const { tradeId, market, tradeDate, instrument, buyer, seller, quantity, price } = reported;
  const route = findRoute(security);
  if (isRejection(route)) return route;
  const terms = statedTerms ?? (whenIssuedTermsOf(state, instrument) ? 'when-issued' : 'regular');
  const settlementDate = findSettlementDate(state, security, terms);
  if (isRejection(settlementDate)) return settlementDate;
  const refusal =
    refuseUnlessPositive(instrument, price) ??
    (terms === 'buy-in'
      ? refuseUnlessAbleToBuyIn(state, security, reported)
      : (refuseUnlessWholeUnits(security, quantity) ??
        refuseUnlessAbleToTrade(state, buyer) ??
        refuseUnlessAbleToTrade(state, seller)));
  if (refusal) return refusal;

  const amount = contractAmount(state, security, reported, settlementDate);
  const method = methodFor(route, terms);
  const trade: CashTrade = {
    tradeId,
    market,
    tradeDate,
    instrument,
    buyer,
    seller,
    quantity,
    price: decimal(price),
    amount,
    method,
    settlementDate,
  };
  if (method === 'gross') return gross(state, trade, position);
  if (method === 'buy-in') return fillBuyIns(state, trade);
  return netted(
    state,
    trade,
    method === 'when-issued' ? whenIssuedBook(instrument) : obligationBook(method, settlementDate),
    pending,
  );
}
