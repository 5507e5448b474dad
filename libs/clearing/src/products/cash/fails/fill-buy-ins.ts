import {
  big,
  type Decimal,
  decimal,
  type Decision,
  type DomainEvent,
  type IsoDate,
  known,
  negate,
  type Posting,
  reject,
  truncate,
} from '@seisan/kernel';
import { houseAccountOf, participantOf } from '../../../house/membership/members';
import { defineEvent, type WithCash } from '../define';
import { obligationBook, purchase, sale } from '../obligations';
import type { BuyIn, Fail } from '../state';
import { type CashTrade, CashTradeNovated } from '../trades/cash-trade';
import { failOf, newestOf } from './ageing';
import { BETWEEN_BUY_IN_SIDES, buyInsOf, stillFailing } from './buy-ins';
import { FailEnded, FailReduced } from './events';

interface Fill extends BuyIn {
  /** Bought by this trade. `quantity` is what is left to buy after it. */
  readonly bought: number;
  /** Yen that the requester pays for it: its value at the DVP price that it last failed at. */
  readonly value: Decimal;
  readonly settlementDate: IsoDate;
}

export const BuyInFilled = defineEvent<Fill>({
  type: 'BuyInFilled',
  ...BETWEEN_BUY_IN_SIDES,
  evolve({ cash }, { id, quantity }) {
    if (quantity === 0) cash.buyIns.delete(id);
    else known(cash.buyIns.get(id), id).quantity = quantity;
  },
});

/** SEC-54(2): a buy-in's securities are netted apart, and its money with the rest of the non-DVP money. */
function purchaseOutsideDvp(
  account: string,
  date: IsoDate,
  instrument: string,
  quantity: number,
  amount: Decimal,
): Posting[] {
  return [
    ...purchase([obligationBook('buy-in', date), account], instrument, quantity, '0'),
    ...purchase([obligationBook('non-dvp', date), account], instrument, 0, amount),
  ];
}

function valueOfPart({ value, quantity }: Fail, part: number): Decimal {
  return decimal(truncate(big(value).times(part).div(quantity)));
}

function reduce(fail: Fail, bought: number): DomainEvent {
  const { participant, instrument } = fail;
  const quantity = fail.quantity - bought;
  if (quantity === 0) return FailEnded({ participant, instrument });
  return FailReduced({
    ...fail,
    quantity,
    value: valueOfPart(fail, quantity),
    ages: newestOf(fail.ages, quantity),
  });
}

/**
 * SEC-50(3), 54(1)4: the rolled fail leaves DVP on both sides. Outside DVP the failing side sells what it has bought to
 * the requester at the fail's own value, which leaves it the difference from the buy-in price (SEC-54(1)2).
 */
function fill(buyIn: BuyIn, owed: Fail, bought: number): DomainEvent {
  const { instrument, rolledTo: settlementDate } = owed;
  const value = valueOfPart(owed, bought);
  const [failing, requester] = [houseAccountOf(buyIn.failing), houseAccountOf(buyIn.requester)];
  const dvp = obligationBook('dvp', settlementDate);
  return BuyInFilled({ ...buyIn, quantity: buyIn.quantity - bought, bought, value, settlementDate }, [
    ...purchase([dvp, failing], instrument, bought, value),
    ...sale([dvp, requester], instrument, bought, value),
    ...purchaseOutsideDvp(failing, settlementDate, instrument, -bought, negate(value)),
    ...purchaseOutsideDvp(requester, settlementDate, instrument, bought, value),
  ]);
}

/** A purchase by a failing deliverer, which goes to its buy-ins from the oldest. */
export function fillBuyIns(state: WithCash, trade: CashTrade): Decision {
  const { instrument, buyer, seller, quantity, amount, settlementDate } = trade;
  const failing = participantOf(state, buyer).id;
  if (buyer !== houseAccountOf(failing)) {
    const detail = `A buy-in is at the failing participant's own cost, so its buyer is ${houseAccountOf(failing)}.`;
    return reject('not-the-house-account', 'SEC-63', detail, { buyer });
  }
  const owed = failOf(state, instrument, failing);
  if (owed?.direction !== 'deliver' || owed.rolledTo !== settlementDate) {
    const detail = `${failing} has no fail in ${instrument} that today's cut-off has rolled to ${settlementDate}.`;
    return reject('no-fail-to-buy-in', 'SEC-63', detail, { instrument, settlementDate });
  }

  const fills: DomainEvent[] = [];
  const boughtFor = new Map<Fail, number>();
  let left = Math.min(quantity, owed.quantity);
  for (const buyIn of buyInsOf(state, instrument)) {
    const waiting = failOf(state, instrument, buyIn.requester);
    if (buyIn.failing !== failing || waiting?.rolledTo !== settlementDate) continue;
    const earlier = boughtFor.get(waiting) ?? 0;
    const bought = Math.min(left, stillFailing(state, buyIn), waiting.quantity - earlier);
    if (bought === 0) continue;
    fills.push(fill(buyIn, owed, bought));
    boughtFor.set(waiting, earlier + bought);
    left -= bought;
  }
  const requested = [...boughtFor.values()].reduce((total, bought) => total + bought, 0);
  if (requested < quantity) {
    const detail = `${failing} has been asked to buy in ${requested} of ${instrument}, not ${quantity}.`;
    return reject('more-than-requested', 'SEC-63', detail, { quantity, requested });
  }

  return [
    CashTradeNovated(trade, [
      ...purchaseOutsideDvp(buyer, settlementDate, instrument, quantity, amount),
      ...purchaseOutsideDvp(seller, settlementDate, instrument, -quantity, negate(amount)),
    ]),
    ...fills,
    reduce(owed, quantity),
    ...Array.from(boughtFor, ([waiting, bought]) => reduce(waiting, bought)),
  ];
}
