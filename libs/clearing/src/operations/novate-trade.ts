import {
  type Context,
  type Decimal,
  type Decision,
  Field,
  is,
  type IsoDate,
  isRejection,
  malformed,
  type Memos,
  Optional,
  reject,
  Rejection,
  type TokyoTime,
  type NetPostings,
} from '@seisan/kernel';
import { accountId, instrumentId, lots, marketId, tradeId } from '../fields';
import { businessDaysAfter } from '../house/day/business-days';
import { securityQuantity } from '../house/securities/terms';
import { hasSameTerms, namesakesOf, type Trade } from '../house/trades/trade-register';
import { TRADE_TERMS, type TradeTerms } from '../products/cash/trades/cash-trade';
import { novateCashTrade } from '../products/cash/trades/novate-cash-trade';
import { novateListedTrade } from '../products/listed/novate-trade';
import type { ClearingState } from '../state';
import { defineCommand } from './define';
import { findDayByTime, findTradeDate } from './trade-date';

const DERIVATIVES_MARKET = 'OSE';
const CASH_MARKET = 'TSE';

export class NovateTrade {
  @Field(tradeId, 'Unique within its market and trade date.')
  tradeId!: string;

  @Optional(marketId, `${DERIVATIVES_MARKET} for a series and ${CASH_MARKET} for a security, unless given.`)
  market?: string;

  @Optional(
    is.date,
    'The open business day, or the next for a night or holiday trade. Unless given, `executedAt` decides.',
  )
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

  @Optional(
    is.instant,
    "When it was matched; now unless given. It decides the trade's day, and bears on a commodity's settlement price.",
  )
  executedAt?: string;

  @Optional(is.flag, "True for a leg of a strategy, which does not set a commodity's settlement price.")
  strategy?: boolean;

  @Optional(is.flag, 'True for a trade agreed off the order book, whose price moves in steps of 0.0001.')
  offBook?: boolean;

  @Optional(
    is.flag,
    'True to refuse it if any recent day has a trade just like it, as is done for an undated one.',
  )
  possibleRepeat?: boolean;
}

/** It takes the ledger's own string for the instrument, which millions of balances then share as their key. */
function tradeIn(state: ClearingState, body: NovateTrade, tradeDate: IsoDate): Trade {
  const security = state.securities.get(body.instrument);
  return {
    tradeId: body.tradeId,
    market: marketOf(state, body),
    tradeDate,
    instrument: (security ?? state.listed.series.get(body.instrument) ?? body).instrument,
    buyer: body.buyer,
    seller: body.seller,
    quantity: body.quantity,
    price: body.price,
  };
}

function marketOf({ securities }: ClearingState, { market, instrument }: NovateTrade): string {
  return market ?? (securities.has(instrument) ? CASH_MARKET : DERIVATIVES_MARKET);
}

/** Only a report that gives its day, and nothing to cast doubt on it, cannot repeat a trade of a day that has closed. */
const isPlainlyDated = ({ tradeDate, executedAt, possibleRepeat }: NovateTrade): boolean =>
  tradeDate !== undefined && executedAt === undefined && possibleRepeat !== true;

/** The trades on file that a report could repeat. Its own day is not known yet, since that may depend on the time. */
export function recallNamesakes(memos: Memos, state: ClearingState, body: NovateTrade): readonly Trade[] {
  // Markets give out the same ids each day, so every day that need not be asked saves reading a trade.
  const after = isPlainlyDated(body) ? businessDaysAfter(state, state.day.businessDate, -1) : '';
  return namesakesOf(memos, state, body.tradeId, marketOf(state, body), after);
}

/**
 * An id is taken once a day. A trade of another day that has the same terms too is this one again, if the report gives
 * no day or time to say otherwise, or if it gives a time that belongs to that day.
 */
function refuseIfRepeat(
  state: ClearingState,
  trade: Trade,
  body: NovateTrade,
  namesakes: readonly Trade[],
  now: TokyoTime,
): Rejection | undefined {
  if (namesakes.length === 0) return undefined;
  const mayBeRepeat =
    body.possibleRepeat === true || (body.tradeDate === undefined && body.executedAt === undefined);
  const madeOn = body.executedAt === undefined ? undefined : findDayByTime(state, body, now);
  // A night trade whose day was then declared closed is filed under that day, and belongs to the next.
  const dayOf = ({ tradeDate }: Trade): IsoDate => businessDaysAfter(state, tradeDate, 0);
  const ofMarket = namesakes.filter(({ market }) => market === trade.market);
  const earlier =
    ofMarket.find((other) => dayOf(other) === trade.tradeDate) ??
    ofMarket.find((other) => (mayBeRepeat || dayOf(other) === madeOn) && hasSameTerms(other, trade));
  if (!earlier) return undefined;
  const { tradeId, market, tradeDate } = earlier;
  const differs = !hasSameTerms(earlier, trade);
  const advice = tradeDate === trade.tradeDate ? '' : ' If this is another, give its tradeDate.';
  const detail = `${market} has already reported trade ${tradeId} for ${tradeDate}${differs ? ', on other terms' : ''}.${advice}`;
  return reject('duplicate-trade', 'SEC-46', detail, { tradeId, market, tradeDate, differs });
}

/** The one rule of novation. `pending` has what the earlier rows of a block are about to post. */
export function novate(
  state: ClearingState,
  body: NovateTrade,
  { recalled: namesakes, position, now }: Omit<Context<readonly Trade[]>, 'caller'>,
  pending?: NetPostings,
): Decision {
  const { instrument, quantity, terms } = body;
  const security = state.securities.get(instrument);
  if (!security && !lots.accepts(quantity))
    return malformed([{ field: 'quantity', message: `must be ${lots.expects}` }]);
  if (terms !== undefined && state.listed.series.has(instrument)) {
    return malformed([{ field: 'terms', message: 'is for securities only' }]);
  }

  const tradeDate = findTradeDate(state, body, now);
  if (isRejection(tradeDate)) return tradeDate;
  const trade = tradeIn(state, body, tradeDate);
  return (
    refuseIfRepeat(state, trade, body, namesakes, now) ??
    (security
      ? novateCashTrade(state, security, trade, terms, position, pending)
      : novateListedTrade(state, trade, body, now, pending))
  );
}

export const novateTrade = defineCommand({
  name: 'novate-trade',
  summary: 'Replace a matched trade with two contracts, each with the clearing house (SEC-46)',
  body: NovateTrade,
  roles: ['market'],
  recall: recallNamesakes,
  decide: novate,
});
