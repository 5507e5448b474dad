import { type Decimal, entryOf, type IsoDate, known } from '@seisan/kernel';
import { ownersIn } from '../../house/books/balances';
import { YEN } from '../../house/books/chart';
import { houseAccountOf } from '../../house/membership/members';
import { firstDueOf } from '../../house/settlement/moving';
import { openPayment, unnettedInstructions } from '../../house/settlement/open-instructions';
import { assetOf, isPayment, signedAmount } from '../../house/settlement/state';
import type { WithCash } from './define';
import { openInstructionsOf } from './dvp/late-cut-off';
import { openBooks, readObligationBook } from './obligations';

/** What an account has yet to collect and receive on one day. */
export interface Unsettled {
  readonly settlementDate: IsoDate;
  /** By issue, and in yen. Negative: to deliver and pay. */
  readonly amounts: ReadonlyMap<string, Decimal>;
}

/** SEC-81: a DVP day that has been put off is as much a risk overnight as a trade that is not yet due. */
function* postponedInDvp(state: WithCash): Generator<[participant: string, Unsettled]> {
  const { businessDate } = state.day;
  const isPutOff = state.settlement.retimings.some(
    ({ date, to }) => date === businessDate && to !== undefined,
  );
  for (const day of state.cash.dvpDays.values()) {
    if (day.cutOff || (day.date === businessDate && !isPutOff)) continue;
    for (const { instruction } of openInstructionsOf(state, day)) {
      if (instruction.valueDate <= businessDate) continue;
      const amounts = new Map([[assetOf(instruction), signedAmount(instruction)]]);
      yield [instruction.participant, { settlementDate: day.date, amounts }];
    }
  }
}

/**
 * Netted obligations with their fails, a postponed DVP day, JGB trades, and what is owed on delivery slips. Same-day trades are not
 * among them, nor when-issued trades, which have marks and a margin of their own. The books are not copied.
 */
export function unsettledByAccount(state: WithCash): Map<string, Unsettled[]> {
  const byAccount = new Map<string, Unsettled[]>();
  const enter = (account: string, unsettled: Unsettled): unknown =>
    entryOf(byAccount, account, () => []).push(unsettled);

  for (const book of openBooks(state)) {
    const { netting, settlementDate } = known(readObligationBook(book), book);
    if (netting === 'same-day') continue;
    for (const [account, amounts] of ownersIn(state.balances, book))
      enter(account, { settlementDate, amounts });
  }
  for (const { instruction } of unnettedInstructions(state)) {
    if (isPayment(instruction)) continue;
    const { tradeId, slip, direction, participant, instrument, against } = instruction;
    if (tradeId === undefined && (slip === undefined || direction === 'collect')) continue;
    const { account = houseAccountOf(participant) } = instruction;
    const amounts = new Map([[instrument, signedAmount(instruction)]]);
    const payment = openPayment(state, against);
    if (payment) amounts.set(YEN, signedAmount(payment.instruction));
    enter(account, { settlementDate: firstDueOf(instruction), amounts });
  }
  for (const [participant, unsettled] of postponedInDvp(state)) enter(houseAccountOf(participant), unsettled);
  return byAccount;
}
