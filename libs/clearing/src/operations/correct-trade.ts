import {
  big,
  type Context,
  type Decimal,
  decimal,
  type Decision,
  type DomainEvent,
  Field,
  is,
  isRejection,
  malformed,
  type Memos,
  negate,
  Optional,
  OWN_RULE,
  reject,
  type Rejection,
  type Subject,
} from '@seisan/kernel';
import { Judgement } from '../fields';
import { YEN } from '../house/books/chart';
import { type Correction, DifferencePosted, openCorrection } from '../house/corrections/correction';
import { BUSINESS_DAYS_KEPT } from '../house/day/business-days';
import { participantOf } from '../house/membership/members';
import { notify } from '../house/notices/notices';
import type { Correctable, CorrectableTerms, TradeDifference } from '../house/trades/correctable';
import { isMeantBy, refuseIfAmbiguous, TradeIdentity } from '../house/trades/trade-identity';
import type { TradeName } from '../house/trades/trade-register';
import { cashTradesToCorrect } from '../products/cash/trades/restate-cash-trade';
import { jgbTradesToCorrect } from '../products/jgb-otc/trades/restate-jgb-trade';
import { listedTradesToCorrect } from '../products/listed/restatement/restate-trade';
import { swapTradesToCorrect } from '../products/swaps/novation/restate-swaps';
import type { ClearingState } from '../state';
import { defineCommand, defineEvent } from './define';

class CancelTrade extends TradeIdentity implements Judgement {
  @Field(is.text(1000), 'What was wrong.')
  reason!: string;

  @Field(is.text(200), 'The notice that records it. Those affected are told this, and not the reason.')
  reference!: string;
}

class CorrectTrade extends CancelTrade {
  @Optional(is.signedDecimal, "The right price, or a repo's or a swap's rate.")
  price?: Decimal;

  @Optional(
    is.integer(1, 1e14 - 1),
    "The right lots, shares or face value, a basket repo's amount or a swap's notional.",
  )
  quantity?: number;
}

interface TradeCorrection extends TradeName, Judgement {
  /** The terms that stood until now. */
  readonly was: CorrectableTerms;
}

const subjects = ({ tradeId }: TradeName): Subject[] => [`trade:${tradeId}`];

/** Its product line's events follow it, with the postings. */
export const TradeCancelled = defineEvent<TradeCorrection>({
  type: 'TradeCancelled',
  summary: 'A trade was cancelled, for whoever now holds its sides.',
  audience: 'confidential',
  subjects,
});

export const TradeCorrected = defineEvent<TradeCorrection & CorrectableTerms>({
  type: 'TradeCorrected',
  summary: "A trade's price or quantity was corrected, for whoever now holds its sides.",
  audience: 'confidential',
  subjects,
});

/** Each product line finds its own trades, and knows how to put them right. */
const FINDERS = [listedTradesToCorrect, cashTradesToCorrect, jgbTradesToCorrect, swapTradesToCorrect];

function recallTrades(memos: Memos, state: ClearingState, identity: TradeIdentity): Correctable[] {
  return FINDERS.flatMap((find) => find(memos, state, identity.tradeId)).filter((trade) =>
    isMeantBy(identity, trade),
  );
}

function findTrade(tradeId: string, possible: readonly Correctable[]): Correctable | Rejection {
  const [trade] = possible;
  if (!trade) {
    const detail = `No trade of the last ${BUSINESS_DAYS_KEPT} business days has the id ${tradeId}.`;
    return reject('unknown-trade', OWN_RULE, detail, { tradeId });
  }
  const ambiguous = refuseIfAmbiguous(possible, OWN_RULE);
  if (ambiguous || trade.quantity > 0) return ambiguous ?? trade;
  return reject('trade-cancelled', OWN_RULE, `Trade ${tradeId} has been cancelled already.`, { tradeId });
}

function noticeOf(
  state: ClearingState,
  correction: TradeCorrection,
  cancelled: boolean,
  difference: TradeDifference,
): DomainEvent[] {
  const { tradeId, market, tradeDate, reference } = correction;
  const { account, currency, amount } = difference;
  const what = cancelled ? 'cancelled' : 'corrected';
  const money = amount.startsWith('-') ? `pays ${negate(amount)}` : `receives ${amount}`;
  const outcome = amount === '0' ? `This affects ${account}.` : `${account} ${money} ${currency} for it.`;
  const firm = state.membership.accounts.get(account)?.heldFor?.firm;
  return notify([participantOf(state, account).id, ...(firm === undefined ? [] : [firm])], {
    kind: `trade-${what}`,
    rule: OWN_RULE,
    text: `Trade ${tradeId} of ${tradeDate} is ${what} (${reference}). ${outcome}`,
    figures: { tradeId, market, tradeDate, account, currency, amount },
  });
}

function restate(
  state: ClearingState,
  trade: Correctable,
  body: Judgement,
  terms: CorrectableTerms,
  context: Context,
): Decision {
  const restatement = trade.restate(terms, context);
  if (isRejection(restatement)) return restatement;
  const { tradeId, market, tradeDate, price, quantity } = trade;
  const name = { tradeId, market, tradeDate };
  const correction = { ...name, was: { price, quantity }, reason: body.reason, reference: body.reference };
  const cancelled = terms.quantity === 0;
  const { differences } = restatement;
  const inYen = differences
    .filter(({ currency }) => currency === YEN)
    .map(({ account, amount }) => ({
      account,
      service: trade.service,
      instrument: trade.instrument,
      amount,
    }));
  const outcome = cancelled ? 'is cancelled' : `is of ${terms.quantity} at ${terms.price}`;
  const text = `Trade ${tradeId} of ${market} on ${tradeDate}, of ${quantity} at ${price}, ${outcome}.`;
  const made = openCorrection(
    state,
    { ...body, text, corrects: `trade:${tradeId}` },
    [{ unit: tradeId, differences: inYen, events: [] }],
    context,
  );
  if (isRejection(made)) return made;
  const { id } = made.data as Correction;
  return [
    made,
    cancelled ? TradeCancelled(correction) : TradeCorrected({ ...correction, ...terms }),
    ...restatement.events,
    // The line's events have moved the money. These put it on each account's list of differences.
    ...inYen.map((difference) => DifferencePosted({ correction: id, ...difference })),
    ...differences.flatMap((difference) => noticeOf(state, correction, cancelled, difference)),
  ];
}

export const cancelTrade = defineCommand({
  name: 'cancel-trade',
  summary: 'Undo a trade of any product that was reported in error, and give back what it has paid',
  body: CancelTrade,
  roles: ['market'],
  shownToMarkets: [TradeCancelled.type],
  secondApproval: true,
  recall: (memos, state, body: CancelTrade) => recallTrades(memos, state, body),
  decide(state, body, context) {
    const trade = findTrade(body.tradeId, context.recalled);
    return isRejection(trade)
      ? trade
      : restate(state, trade, body, { price: trade.price, quantity: 0 }, context);
  },
});

export const correctTrade = defineCommand({
  name: 'correct-trade',
  summary: 'Give a trade of any product its right price or quantity, and pay the difference',
  body: CorrectTrade,
  roles: ['market'],
  shownToMarkets: [TradeCorrected.type],
  secondApproval: true,
  recall: (memos, state, body: CorrectTrade) => recallTrades(memos, state, body),
  decide(state, body, context) {
    if (body.price === undefined && body.quantity === undefined) {
      return malformed([{ field: 'price', message: 'is required, unless quantity is given' }]);
    }
    const { tradeId } = body;
    const trade = findTrade(tradeId, context.recalled);
    if (isRejection(trade)) return trade;
    const terms = { price: decimal(body.price ?? trade.price), quantity: body.quantity ?? trade.quantity };
    if (terms.quantity === trade.quantity && big(terms.price).eq(trade.price)) {
      return reject('nothing-to-correct', OWN_RULE, `Trade ${tradeId} has those terms already.`, { tradeId });
    }
    return restate(state, trade, body, terms, context);
  },
});
