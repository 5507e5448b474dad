import { type Decimal, Field, is, type IsoDate, malformed, Optional, reject } from '@seisan/kernel';
import { accountId, instrumentId, lots, marketId, tradeId } from '../fields';
import { refuseUnlessOpenDay } from '../house/day/business-days';
import { securityQuantity } from '../house/securities/terms';
import { compareWithFiled, type Trade } from '../house/trades/trade-register';
import { TRADE_TERMS, type TradeTerms } from '../products/cash/trades/cash-trade';
import { novateCashTrade } from '../products/cash/trades/novate-cash-trade';
import { novateListedTrade } from '../products/listed/novate-trade';
import type { ClearingState } from '../state';
import { defineCommand } from './define';

const DERIVATIVES_MARKET = 'OSE';
const CASH_MARKET = 'TSE';

class NovateTrade {
  @Field(tradeId, 'Unique within its market and trade date.')
  tradeId!: string;

  @Optional(marketId, `${DERIVATIVES_MARKET} for a series and ${CASH_MARKET} for a security, unless given.`)
  market?: string;

  @Optional(is.date, 'If given, it must be the open business day.')
  tradeDate?: IsoDate;

  @Field(instrumentId, 'A listed series or a registered security.')
  instrument!: string;

  @Field(accountId)
  buyer!: string;

  @Field(accountId)
  seller!: string;

  @Field(securityQuantity, 'Lots of a series, up to 1,000,000,000; or shares, units or face value.')
  quantity!: number;

  @Field(is.signedDecimal, "A bond's is for 100 of face value, without accrued interest.")
  price!: Decimal;

  @Optional(
    is.oneOf(TRADE_TERMS),
    'For a security: `regular` unless given, or `when-issued` before it is issued.',
  )
  terms?: TradeTerms;

  @Optional(is.instant, "When it was matched; now unless given. It bears on a commodity's settlement price.")
  executedAt?: string;

  @Optional(is.flag, "True for a leg of a strategy, which does not set a commodity's settlement price.")
  strategy?: boolean;
}

/** It takes the ledger's own string for the instrument, which millions of balances then share as their key. */
function tradeIn({ day, listed, securities }: ClearingState, body: NovateTrade): Trade {
  const security = securities.get(body.instrument);
  return {
    tradeId: body.tradeId,
    market: body.market ?? (security ? CASH_MARKET : DERIVATIVES_MARKET),
    tradeDate: body.tradeDate ?? day.businessDate,
    instrument: (security ?? listed.series.get(body.instrument) ?? body).instrument,
    buyer: body.buyer,
    seller: body.seller,
    quantity: body.quantity,
    price: body.price,
  };
}

export const novateTrade = defineCommand({
  name: 'novate-trade',
  summary: 'Replace a matched trade with two contracts, each with the clearing house (SEC-46)',
  body: NovateTrade,
  roles: ['market'],
  recall(memos, state, body) {
    const trade = tradeIn(state, body);
    return { trade, earlier: compareWithFiled(memos, trade) };
  },
  decide(state, body, { recalled: { trade, earlier }, position, now }) {
    const { tradeId, market, tradeDate, instrument, quantity } = trade;
    const { terms } = body;
    const security = state.securities.get(instrument);
    if (!security && !lots.accepts(quantity))
      return malformed([{ field: 'quantity', message: `must be ${lots.expects}` }]);
    if (terms !== undefined && state.listed.series.has(instrument)) {
      return malformed([{ field: 'terms', message: 'is for securities only' }]);
    }

    const wrongDay = refuseUnlessOpenDay(state, tradeDate);
    if (wrongDay) return wrongDay;
    if (earlier) {
      const differs = earlier === 'different';
      const detail = `${market} has already reported trade ${tradeId} for ${tradeDate}${differs ? ', on other terms' : ''}.`;
      return reject('duplicate-trade', 'SEC-46', detail, { tradeId, market, tradeDate, differs });
    }
    return security
      ? novateCashTrade(state, security, trade, terms, position)
      : novateListedTrade(state, trade, body, now);
  },
});
