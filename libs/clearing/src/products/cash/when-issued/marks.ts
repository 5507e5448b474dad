import {
  add,
  type Decimal,
  decimal,
  type IsoDate,
  known,
  move,
  type Subject,
  truncate,
} from '@seisan/kernel';
import { balanceOf, ownersIn } from '../../../house/books/balances';
import { YEN } from '../../../house/books/chart';
import { businessDaysAfter } from '../../../house/day/business-days';
import { planFor } from '../../../house/define';
import { closeOnOrBefore } from '../../../house/market-data/prices';
import { marketValue } from '../../../house/securities/terms';
import { defineEvent, type Stage, type WithCash } from '../define';
import { obligationBook, whenIssuedBook } from '../obligations';
import type { WhenIssuedTerms } from '../state';

/** SEC-67, 68, 70: the 4th day, counting today. */
export const DAYS_TO_FOURTH = 3;

export function fourthDay(state: WithCash): IsoDate {
  return businessDaysAfter(state, state.day.businessDate, DAYS_TO_FOURTH);
}

export interface WhenIssuedHolding {
  readonly terms: WhenIssuedTerms;
  readonly account: string;
  /** Negative: sold. */
  readonly quantity: number;
  /** Yen that it would receive on delivery, at trade prices or the last mark. Negative: pay. */
  readonly money: Decimal;
}

export function holdingsIn({ balances }: WithCash, terms: WhenIssuedTerms): WhenIssuedHolding[] {
  const book = whenIssuedBook(terms.instrument);
  return Array.from(ownersIn(balances, book).keys(), (account) => ({
    terms,
    account,
    quantity: Number(balanceOf(balances, book, account, terms.instrument)),
    money: balanceOf(balances, book, account, YEN),
  }));
}

export function whenIssuedHoldings(state: WithCash): WhenIssuedHolding[] {
  return [...state.cash.whenIssued.values()].flatMap(({ terms }) => holdingsIn(state, terms));
}

export function holdingUnit({ terms, account }: WhenIssuedHolding): string {
  return `${terms.instrument} ${account}`;
}

export function holdingSubjects({ account, instrument }: { account: string; instrument: string }): Subject[] {
  return [`account:${account}`, `instrument:${instrument}`];
}

/** SEC-69: the last trading day's price stands from then on. */
export function isMarkedToday({ day }: WithCash, { lastTradingDay }: WhenIssuedTerms): boolean {
  return day.businessDate <= lastTradingDay;
}

interface Mark {
  readonly date: IsoDate;
  readonly account: string;
  readonly instrument: string;
  readonly quantity: number;
  readonly price: Decimal;
  /** Yen that the account receives on `valueDate`. Negative: pays. */
  readonly difference: Decimal;
  readonly valueDate: IsoDate;
}

export const WhenIssuedMarked = defineEvent<Mark>({
  type: 'WhenIssuedMarked',
  summary: "An account's when-issued position was marked to the day's price.",
  subjects: holdingSubjects,
  evolve({ cash }, { account, instrument, difference }) {
    const { marks } = known(cash.whenIssued.get(instrument), instrument);
    marks.set(account, add(marks.get(account) ?? '0', difference));
  },
});

/** SEC-67, 68: today's trades from their prices, and older ones from yesterday's, to today's clearing price. */
export const markWhenIssued: Stage = {
  name: 'mark-when-issued',
  plan: (state) =>
    planFor(
      whenIssuedHoldings(state).filter(({ terms }) => isMarkedToday(state, terms)),
      holdingUnit,
      ({ terms: { instrument }, account, quantity, money }) => {
        const date = state.day.businessDate;
        const security = known(state.securities.get(instrument), instrument);
        const { price } = known(closeOnOrBefore(state, instrument, date), 'a clearing price');
        // Whole yen for each trading unit, so that the marks of all accounts sum to zero.
        const { tradingUnit = 1 } = security;
        const value = truncate(marketValue(security, price, tradingUnit)).times(quantity / tradingUnit);
        const difference = decimal(value.plus(money));
        const valueDate = fourthDay(state);
        const mark = { date, account, instrument, quantity, price, difference, valueDate };
        const from = [whenIssuedBook(instrument), account] as const;
        return [
          WhenIssuedMarked(
            mark,
            move(difference, YEN, from, [obligationBook('non-dvp', valueDate), account]),
          ),
        ];
      },
    ),
};
