import { add, type DomainEvent, entryOf, type IsoDate, known } from '@seisan/kernel';
import { countedDayNow, daysAheadBefore, namedDayNow } from '../../../house/day/closures';
import { planUnits } from '../../../house/define';
import { participantOf } from '../../../house/membership/members';
import { type BookMove, planBookMoves } from '../../../house/open-business/another-day';
import { type Instruction, isPayment } from '../../../house/settlement/state';
import { DeferralRevised } from '../deferrals';
import { defineEvent, type Stage, type WithCash } from '../define';
import { failOf } from '../fails/ageing';
import { reviseFail } from '../fails/events';
import { allFails, placeOfFail, signedQuantity } from '../fails/parts';
import { dueBeforeRecordDates, type LateDelivery } from '../issue-calendar';
import { obligationBook, openBooks, readObligationBook } from '../obligations';
import type { Netting } from '../runs';
import type { Deferral, Fail, Turnover, WhenIssuedTerms } from '../state';
import { settlementCycle } from '../trades/novate-cash-trade';
import { DAYS_TO_FOURTH } from '../when-issued/marks';
import { WhenIssuedAmended } from '../when-issued/terms';

/** A netting that a trade or a mark could have reached was counted to. A later one is a loan's, whose day was named. */
function nettingDayNow(state: WithCash, netting: Netting, date: IsoDate): IsoDate {
  const furthest = Math.max(settlementCycle.in(state), netting === 'dvp' ? 0 : DAYS_TO_FOURTH);
  return daysAheadBefore(state, date) <= furthest ? countedDayNow(state, date) : namedDayNow(state, date);
}

function movesOf(state: WithCash, books: Iterable<string>): BookMove[] {
  return Array.from(books, (book) => {
    const { netting, settlementDate: from } = known(readObligationBook(book), book);
    const to = nettingDayNow(state, netting, from);
    const oldShares = (account: string, instrument: string): number => {
      const fail = failOf(state, instrument, participantOf(state, account).id);
      return fail && placeOfFail(fail).join() === [book, account].join() ? signedQuantity(fail) : 0;
    };
    return { book, laterBook: obligationBook(netting, to), service: 'cash' as const, from, to, oldShares };
  }).filter(({ from, to }) => from !== to);
}

/** SEC-64(3), EXC-5(2): counted again, but still before any record date that its receiver had not waived. */
function lateDeliveryDayNow(
  state: WithCash,
  instrument: string,
  date: IsoDate,
  article: LateDelivery,
): IsoDate {
  if (date <= state.day.businessDate) return date;
  const security = known(state.securities.get(instrument), instrument);
  const wasWaived = dueBeforeRecordDates(state, security, date, article) < date;
  const counted = countedDayNow(state, date);
  return wasWaived ? counted : dueBeforeRecordDates(state, security, counted, article);
}

export function dayAfterClosure(state: WithCash, instruction: Instruction): IsoDate | undefined {
  if (isPayment(instruction)) return undefined;
  const { tradeId, failedOn, slip, instrument, valueDate } = instruction;
  if (slip !== undefined) return lateDeliveryDayNow(state, instrument, valueDate, 'slip');
  return tradeId !== undefined && failedOn === undefined ? countedDayNow(state, valueDate) : undefined;
}

/** Each book's turnover goes to the book that has taken its place. */
export const NettingsRescheduled = defineEvent<{ books: Readonly<Record<string, string>> }>({
  type: 'NettingsRescheduled',
  summary: 'Netted settlements moved to other days.',
  audience: 'public',
  evolve({ cash }, { books }) {
    const before = [...cash.turnover];
    cash.turnover.clear();
    for (const [book, byParticipant] of before) {
      const later = entryOf(cash.turnover, books[book] ?? book, () => new Map<string, Turnover>());
      for (const [participant, { trades, amount }] of byParticipant) {
        const turnover = entryOf(later, participant, () => ({ trades: 0, amount: '0' }));
        turnover.trades += trades;
        turnover.amount = add(turnover.amount, amount);
      }
    }
  },
});

function nettingsMoved(state: WithCash): DomainEvent[] {
  const moves = movesOf(state, state.cash.turnover.keys());
  const books = Object.fromEntries(moves.map(({ book, laterBook }) => [book, laterBook]));
  return moves.length > 0 ? [NettingsRescheduled({ books })] : [];
}

function failMoved(state: WithCash, fail: Fail): DomainEvent[] {
  const rolledTo = nettingDayNow(state, 'dvp', fail.rolledTo);
  return rolledTo === fail.rolledTo ? [] : [reviseFail(state, fail, { ...fail, rolledTo })];
}

function deferralMoved(state: WithCash, deferral: Deferral): DomainEvent[] {
  const { instrument, dueDate: before } = deferral;
  const dueDate = before && lateDeliveryDayNow(state, instrument, before, 'deferral');
  return dueDate === before ? [] : [DeferralRevised({ ...deferral, dueDate })];
}

function whenIssuedMoved(state: WithCash, terms: WhenIssuedTerms): DomainEvent[] {
  const settlementDate = namedDayNow(state, terms.settlementDate);
  if (settlementDate === terms.settlementDate) return [];
  const reason = `${terms.settlementDate} is closed.`;
  return [WhenIssuedAmended({ ...terms, settlementDate, reason, reference: 'SEC-4' })];
}

const moveDates: Stage = {
  name: 'move-cash-dates',
  plan: (state) =>
    planUnits([
      { unit: 'nettings', run: () => nettingsMoved(state) },
      ...allFails(state).map((fail) => ({
        unit: `fail ${fail.instrument} ${fail.participant}`,
        run: () => failMoved(state, fail),
      })),
      ...Array.from(state.cash.deferrals.values(), ({ deferral }) => ({
        unit: `deferral ${deferral.id}`,
        run: () => deferralMoved(state, deferral),
      })),
      ...Array.from(state.cash.whenIssued.values(), ({ terms }) => ({
        unit: `when-issued ${terms.instrument}`,
        run: () => whenIssuedMoved(state, terms),
      })),
    ]),
};

export const MOVING_CASH_DAYS: readonly Stage[] = [
  { name: 'move-cash-obligations', plan: (state) => planBookMoves(state, movesOf(state, openBooks(state))) },
  moveDates,
];
