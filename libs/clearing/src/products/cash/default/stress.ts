import { big, type Decimal, entryOf, type IsoDate, known, negate, truncate } from '@seisan/kernel';
import { ownersIn } from '../../../house/books/balances';
import { YEN } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { stressedPrice } from '../../../house/defaults/drills/stress-losses';
import type { FurtherLoss } from '../../../house/defaults/state';
import { StressScenario } from '../../../house/margin/model/stress';
import { closeOnOrBefore } from '../../../house/market-data/prices';
import { houseAccountOf, participantOf } from '../../../house/membership/members';
import type { PaymentAhead } from '../../../house/product-line';
import { marketValue } from '../../../house/securities/terms';
import { openPayment } from '../../../house/settlement/open-instructions';
import { serviceOfDelivery } from '../../../house/settlement/origins';
import { assetOf, type Instruction, isPayment, signedAmount } from '../../../house/settlement/state';
import type { WithCash } from '../define';
import { interestOn } from '../issues';
import { openBooks, readObligationBook, whenIssuedBook } from '../obligations';

/** What an account is to collect or receive on a day, or if negative to deliver or pay. */
interface Unsettled {
  readonly account: string;
  readonly asset: string;
  readonly amount: Decimal;
  readonly date: IsoDate;
}

function* booked(state: WithCash): Generator<Unsettled> {
  // Interest is counted as `close-out-cash` counts it.
  const date = nextBusinessDay(state);
  for (const book of [...openBooks(state), ...Array.from(state.cash.whenIssued.keys(), whenIssuedBook)]) {
    for (const [account, holdings] of ownersIn(state.balances, book))
      for (const [asset, amount] of holdings) yield { account, asset, amount, date };
  }
}

/** Deliveries of cash trades, with the money that a set-off leaves until they are closed out. */
function* instructed(state: WithCash): Generator<Unsettled> {
  const inDvp = new Set<string>();
  const all = Array.from(state.settlement.instructions.values(), ({ instruction }) => instruction);
  const legOf = (leg: Instruction): Unsettled => ({
    account: leg.account ?? houseAccountOf(leg.participant),
    asset: assetOf(leg),
    amount: signedAmount(leg),
    date: leg.valueDate,
  });
  for (const delivery of all) {
    if (isPayment(delivery) || serviceOfDelivery(state, delivery) !== 'cash') continue;
    if (delivery.kind === 'dvp') inDvp.add(delivery.participant);
    const payment = openPayment(state, delivery.against);
    yield* [delivery, ...(payment ? [payment.instruction] : [])].map(legOf);
  }
  yield* all
    .filter((each) => isPayment(each) && each.kind === 'dvp' && inDvp.has(each.participant))
    .map(legOf);
}

/**
 * Gains count as losses do, which they do not in margin. An issue that has never had a price could not be closed out
 * without one, and counts for nothing.
 */
export function cashStressLosses(state: WithCash, scenario: StressScenario): FurtherLoss[] {
  const prices = new Map<string, Big>();
  const worthOf = ({ asset, amount, date }: Unsettled): Big => {
    const security = state.securities.get(asset);
    if (!security) return big(asset === YEN ? amount : 0);
    const price = entryOf(prices, asset, () =>
      stressedPrice(scenario, asset, closeOnOrBefore(state, asset, state.day.businessDate)?.price ?? 0),
    );
    const size = Math.abs(Number(amount));
    return truncate(marketValue(security, price, size))
      .plus(interestOn(state, security, size, date))
      .times(Math.sign(Number(amount)));
  };
  const losses = new Map<string, Big>();
  for (const each of [...booked(state), ...instructed(state)]) {
    // No survivor's gain on a cash trade is ever charged.
    if (participantOf(state, each.account).status !== 'defaulted') continue;
    losses.set(each.account, big(losses.get(each.account) ?? 0).minus(worthOf(each)));
  }
  return Array.from(losses, ([account, loss]) => ({ account, service: 'cash', loss }));
}

export function* cashPaymentsAhead(state: WithCash): Generator<PaymentAhead> {
  for (const book of openBooks(state)) {
    const { netting: settlement, settlementDate: date } = known(readObligationBook(book), book);
    for (const [account, holdings] of ownersIn(state.balances, book))
      yield { account, settlement, date, amount: negate(holdings.get(YEN) ?? '0') };
  }
}
