import {
  add,
  type Decimal,
  type DomainEvent,
  type IsoDate,
  isRejection,
  malformed,
  type Memos,
  negate,
  type Posting,
  type Rejection,
} from '@seisan/kernel';
import { YEN } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { participantOf, refuseUnlessAbleToClear } from '../../../house/membership/members';
import { Security, securityQuantity } from '../../../house/securities/terms';
import {
  blockedBy,
  type Correctable,
  type CorrectableTerms,
  refuseUnlessAllActive,
  type TradeRestatement,
} from '../../../house/trades/correctable';
import { withoutCounterparty } from '../../../house/trades/sides';
import { type Trade, type TradeName, tradesFiled } from '../../../house/trades/trade-register';
import { defineEvent, type WithCash } from '../define';
import { refuseUnlessWholeUnits, settlementDayAfter } from '../issues';
import { obligationBook, purchase, readObligationBook, sale, whenIssuedBook } from '../obligations';
import { type CashParticulars, type CashTrade, cashTradeSubjects } from './cash-trade';
import { contractAmount, refuseIfTooLarge, refuseUnlessPositive, settlementCycle } from './novate-cash-trade';
import { reviseGrossTrade } from './revise-gross-trade';

type Priced = CorrectableTerms & { readonly amount: Decimal };

interface CashRestatement extends Trade, Priced {
  readonly was: Priced;
  /** The netting whose turnover counts the trade, while that is still to come. */
  readonly book?: string;
}

const restatedKey = ({ tradeId, market }: TradeName): string => `c ${tradeId} ${market}`;

export const CashTradeRestated = defineEvent<CashRestatement>({
  type: 'CashTradeRestated',
  summary: 'The obligations of a cancelled or corrected trade in securities were put right.',
  subjects: cashTradeSubjects,
  redact: withoutCounterparty,
  evolve(state, { book, buyer, seller, quantity, amount, was }) {
    const change = { trades: quantity === 0 ? -1 : 0, amount: add(amount, negate(was.amount)) };
    if (book !== undefined)
      for (const account of [buyer, seller]) amendTurnover(state, book, account, change);
  },
  memos: ({ price, quantity, amount, ...trade }) => [
    { day: trade.tradeDate, key: restatedKey(trade), value: { price, quantity, amount } },
  ],
});

function amendTurnover(
  state: WithCash,
  book: string,
  account: string,
  change: { trades: number; amount: Decimal },
): void {
  const { id } = participantOf(state, account);
  const byParticipant = state.cash.turnover.get(book);
  const turnover = byParticipant?.get(id);
  if (!byParticipant || !turnover) return;
  turnover.trades += change.trades;
  turnover.amount = add(turnover.amount, change.amount);
  if (turnover.trades <= 0) byParticipant.delete(id);
  if (byParticipant.size === 0) state.cash.turnover.delete(book);
}

export function cashTradesToCorrect(memos: Memos, state: WithCash, tradeId: string): Correctable[] {
  return tradesFiled(memos, state, tradeId).flatMap(({ particulars, ...filed }) => {
    const security = state.securities.get(filed.instrument);
    if (!security) return [];
    const [method, settlementDate, amount] = particulars as CashParticulars;
    const restated = memos.get(filed.tradeDate, restatedKey(filed)) as Priced | undefined;
    const trade = { ...filed, method, settlementDate, amount, ...restated };
    return {
      ...trade,
      service: 'cash' as const,
      restate: (terms: CorrectableTerms) => restateCashTrade(state, security, trade, terms),
    };
  });
}

/** A regular trade's day is counted again if one has been declared closed since. */
function settlementDateNow(
  state: WithCash,
  security: Security,
  { tradeDate, settlementDate }: CashTrade,
): IsoDate {
  const isPutOff = [...state.day.calendarOverrides].some(
    ([date, open]) => !open && tradeDate < date && date <= settlementDate,
  );
  if (!isPutOff) return settlementDate;
  const then = { ...state, day: { ...state.day, businessDate: tradeDate } };
  return settlementDayAfter(then, security, settlementCycle.in(then));
}

/** The book that the trade's obligations are in, unless they have been instructed. */
function bookOf(state: WithCash, security: Security, trade: CashTrade): string | undefined {
  const { method, instrument, tradeDate, buyer, seller } = trade;
  if (method === 'when-issued')
    return state.cash.whenIssued.has(instrument) ? whenIssuedBook(instrument) : undefined;
  if (method === 'gross' || method === 'buy-in') return undefined;
  if (method === 'same-day') {
    const book = obligationBook(method, tradeDate);
    const waiting = state.cash.turnover.get(book);
    return [buyer, seller].every((account) => waiting?.has(participantOf(state, account).id))
      ? book
      : undefined;
  }
  const date = settlementDateNow(state, security, trade);
  return date > state.day.businessDate ? obligationBook(method, date) : undefined;
}

function refuseIfConverted(
  state: WithCash,
  { instrument, maturity }: Security,
  trade: CashTrade,
  book: string,
): Rejection | undefined {
  const due = readObligationBook(book)?.settlementDate ?? trade.settlementDate;
  const split = state.marketData.shareSplits.get(instrument);
  if (split && split.exDate > trade.tradeDate && due >= split.effectiveDate) {
    return blockedBy('split', `The obligations in ${instrument} were converted on ${split.exDate}.`, {
      instrument,
    });
  }
  if (maturity !== undefined && maturity <= due) {
    return blockedBy('redemption', `${instrument} is redeemed before the trade settles.`, { instrument });
  }
  const newTermsOn = state.cash.newTermsOn.get(instrument) ?? '';
  if (newTermsOn < trade.tradeDate) return undefined;
  return blockedBy('new-terms', `An emergency set new terms for ${instrument} on ${newTermsOn}.`, {
    instrument,
  });
}

function exchange(
  book: string,
  { instrument, buyer, seller }: Trade,
  quantity: number,
  amount: Decimal,
): Posting[] {
  return [
    ...purchase([book, buyer], instrument, quantity, amount),
    ...sale([book, seller], instrument, quantity, amount),
  ];
}

function refuseUnlessTradeable(
  state: WithCash,
  security: Security,
  trade: CashTrade,
  terms: CorrectableTerms,
): Rejection | undefined {
  const { price, quantity } = terms;
  if (quantity === 0) return undefined;
  if (!securityQuantity.accepts(quantity))
    return malformed([{ field: 'quantity', message: `must be ${securityQuantity.expects}` }]);
  const gainers = quantity > trade.quantity ? [trade.buyer, trade.seller] : [];
  return (
    refuseUnlessPositive(security.instrument, price) ??
    refuseUnlessWholeUnits(security, quantity) ??
    gainers.map((account) => refuseUnlessAbleToClear(state, account, 'cash')).find(Boolean)
  );
}

function findEvents(
  state: WithCash,
  security: Security,
  trade: CashTrade,
  restated: CashRestatement,
): DomainEvent[] | Rejection {
  const [added, dearer] = [restated.quantity - trade.quantity, add(restated.amount, negate(trade.amount))];
  const book = bookOf(state, security, trade);
  if (book !== undefined) {
    const refusal =
      (added === 0 ? undefined : refuseIfConverted(state, security, trade, book)) ??
      (added > 0 ? refuseIfTooLarge(state, book, { ...trade, quantity: added }) : undefined);
    return refusal ?? [CashTradeRestated({ ...restated, book }, exchange(book, trade, added, dearer))];
  }
  const revisions = trade.method === 'gross' ? reviseGrossTrade(state, trade, restated) : undefined;
  if (revisions) return [CashTradeRestated(restated), ...revisions];
  // The securities are past recall, but a difference in money alone can be paid on the next day.
  if (added === 0)
    return [
      CashTradeRestated(
        restated,
        exchange(obligationBook('non-dvp', nextBusinessDay(state)), trade, 0, dearer),
      ),
    ];
  const { tradeId, settlementDate } = trade;
  const detail = `Trade ${tradeId} was due on ${settlementDate}, and is settled or being settled. Only its price can be corrected now.`;
  return blockedBy('settlement', detail, { settlementDate });
}

function restateCashTrade(
  state: WithCash,
  security: Security,
  trade: CashTrade,
  terms: CorrectableTerms,
): TradeRestatement | Rejection {
  const { tradeId, market, tradeDate, instrument, buyer, seller, price, quantity } = trade;
  if (trade.method === 'buy-in')
    return blockedBy('buy-in', `Trade ${tradeId} has filled a buy-in, and ended fails.`);
  const refusal =
    refuseUnlessAllActive(state, [buyer, seller]) ?? refuseUnlessTradeable(state, security, trade, terms);
  if (refusal) return refusal;
  const amount =
    terms.quantity === 0
      ? '0'
      : contractAmount(state, security, { ...trade, ...terms }, trade.settlementDate);
  const was = { price, quantity, amount: trade.amount };
  const events = findEvents(state, security, trade, {
    tradeId,
    market,
    tradeDate,
    instrument,
    buyer,
    seller,
    ...terms,
    amount,
    was,
  });
  if (isRejection(events)) return events;
  const dearer = add(amount, negate(was.amount));
  return {
    events,
    differences: [
      { account: buyer, currency: YEN, amount: negate(dearer) },
      { account: seller, currency: YEN, amount: dearer },
    ],
  };
}
