import {
  type Decimal,
  decimal,
  type Decision,
  type DomainEvent,
  type IsoDate,
  known,
  negate,
  type Posting,
  proRata,
  reject,
} from '@seisan/kernel';
import { splitAheadOf } from '../../../house/market-data/share-splits';
import type { ShareSplit } from '../../../house/market-data/state';
import { houseAccountOf, participantOf } from '../../../house/membership/members';
import { defineEvent, type WithCash } from '../define';
import { obligationBook, purchase, sale } from '../obligations';
import type { BuyIn, Fail } from '../state';
import { type CashTrade, CashTradeNovated } from '../trades/cash-trade';
import { failOf } from './ageing';
import { BETWEEN_BUY_IN_SIDES, buyInsOf, stillFailing } from './buy-ins';
import { FailEnded, FailReduced } from './events';
import { lessened, partsOf, valueOfPart } from './parts';

interface Fill extends BuyIn {
  /** Bought by this trade. `quantity` is what is left to buy after it. */
  readonly bought: number;
  /** Yen that the requester pays for it: its value at the DVP price that it last failed at. */
  readonly value: Decimal;
  readonly settlementDate: IsoDate;
}

export const BuyInFilled = defineEvent<Fill>({
  type: 'BuyInFilled',
  summary: "Securities were bought in at the failing participant's cost.",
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

function reduce(fail: Fail, bought: number): DomainEvent {
  const { participant, instrument } = fail;
  const quantity = fail.quantity - bought;
  if (quantity === 0) return FailEnded({ participant, instrument });
  return FailReduced(lessened(fail, quantity));
}

/**
 * SEC-50(3), 54(1)4: the rolled fail leaves DVP on both sides. Outside DVP the failing side sells what it has bought to
 * the requester at the fail's own value, which leaves it the difference from the buy-in price (SEC-54(1)2).
 */
function fill(buyIn: BuyIn, owed: Fail, waiting: Fail, bought: number, delivered: number): DomainEvent {
  const { instrument, rolledTo: settlementDate } = owed;
  const value = valueOfPart(owed, bought);
  const [failing, requester] = [houseAccountOf(buyIn.failing), houseAccountOf(buyIn.requester)];
  const dvp = obligationBook('dvp', settlementDate);
  // The shares go to the accounts that waited for them, and so follow those to another participant.
  const quantities = proRata(delivered, partsOf(waiting));
  const values = proRata(value, quantities);
  return BuyInFilled({ ...buyIn, quantity: buyIn.quantity - bought, bought, value, settlementDate }, [
    ...purchase([dvp, failing], instrument, bought, value),
    ...sale([dvp, requester], instrument, bought, value),
    ...purchaseOutsideDvp(failing, settlementDate, instrument, -delivered, negate(value)),
    ...[...quantities].flatMap(([account, quantity]) =>
      purchaseOutsideDvp(
        account,
        settlementDate,
        instrument,
        quantity.toNumber(),
        decimal(values.get(account) ?? 0),
      ),
    ),
  ]);
}

/** On a split's eve the fail is still in old shares, and a purchase that settles the next day is of new ones. */
function ratioBetween(
  state: WithCash,
  instrument: string,
  settlementDate: IsoDate,
): Pick<ShareSplit, 'sharesBefore' | 'sharesAfter'> {
  const split = splitAheadOf(state, instrument, state.day.businessDate);
  return split && split.effectiveDate <= settlementDate ? split : { sharesBefore: 1, sharesAfter: 1 };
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
  const { sharesBefore, sharesAfter } = ratioBetween(state, instrument, settlementDate);
  const asFailed = (quantity * sharesBefore) / sharesAfter;
  let left = Math.min(asFailed, owed.quantity);
  for (const buyIn of buyInsOf(state, instrument)) {
    const waiting = failOf(state, instrument, buyIn.requester);
    if (buyIn.failing !== failing || waiting?.rolledTo !== settlementDate) continue;
    const earlier = boughtFor.get(waiting) ?? 0;
    const bought = Math.min(left, stillFailing(state, buyIn), waiting.quantity - earlier);
    if (bought === 0) continue;
    const delivered = (bought * sharesAfter) / sharesBefore;
    if (!Number.isInteger(bought) || !Number.isInteger(delivered)) {
      const detail = `${sharesBefore} of ${instrument} become ${sharesAfter} on ${settlementDate}, and the purchase must meet each buy-in in whole shares, old and new.`;
      return reject('not-whole-units', 'SEC-63', detail, { instrument, quantity });
    }
    fills.push(fill(buyIn, owed, waiting, bought, delivered));
    boughtFor.set(waiting, earlier + bought);
    left -= bought;
  }
  const requested = [...boughtFor.values()].reduce((total, bought) => total + bought, 0);
  if (requested < asFailed) {
    const detail = `${failing} has been asked to buy in ${requested} of ${instrument}, not ${asFailed}.`;
    return reject('more-than-requested', 'SEC-63', detail, { quantity, requested });
  }

  return [
    CashTradeNovated(trade, [
      ...purchaseOutsideDvp(buyer, settlementDate, instrument, quantity, amount),
      ...purchaseOutsideDvp(seller, settlementDate, instrument, -quantity, negate(amount)),
    ]),
    ...fills,
    reduce(owed, asFailed),
    ...Array.from(boughtFor, ([waiting, bought]) => reduce(waiting, bought)),
  ];
}
