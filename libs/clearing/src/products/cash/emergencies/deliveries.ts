import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  known,
  Optional,
  type Place,
  reject,
  type Rejection,
  sumOf,
} from '@seisan/kernel';
import { instrumentId, Judgement } from '../../../fields';
import { balanceOf, holdersOfAsset } from '../../../house/books/balances';
import { YEN } from '../../../house/books/chart';
import { splitAheadOf } from '../../../house/market-data/share-splits';
import { houseAccountOf } from '../../../house/membership/members';
import { firstDueOf } from '../../../house/settlement/moving';
import { deliveriesOfIssue, type OpenSecurities } from '../../../house/settlement/open-instructions';
import { placeOf, signedAmount } from '../../../house/settlement/state';
import type { WithCash } from '../define';
import { placeOfFail, signedQuantity } from '../fails/parts';
import { openBooks, readObligationBook } from '../obligations';
import type { Fail } from '../state';

export class DeliveriesDue extends Judgement {
  @Field(
    is.where(instrumentId, 'a security or a commodity', (asset) => asset !== YEN),
    'What cannot be delivered.',
  )
  instrument!: string;

  @Field(is.date, 'The new terms are for deliveries due on or before this day.')
  through!: IsoDate;

  @Optional(
    is.flag,
    "Between a split's ex-date and its taking effect, the terms are for the old shares unless this is true.",
  )
  newShares?: boolean;
}

export interface Delivery {
  readonly unit: string;
  readonly account: string;
  /** Positive: to collect. */
  readonly quantity: Decimal;
  readonly place: Place;
  readonly instructed?: OpenSecurities;
}

function isMeant(
  state: WithCash,
  { instrument, newShares = false }: DeliveriesDue,
  firstDue: IsoDate,
): boolean {
  const split = splitAheadOf(state, instrument, state.day.businessDate);
  return !split || firstDue >= split.effectiveDate === newShares;
}

/** Those that the new terms end. On a split's eve they are in old shares, though booked with trades in new ones. */
export function failsDueBy(state: WithCash, { instrument, through, newShares }: DeliveriesDue): Fail[] {
  if (newShares && splitAheadOf(state, instrument, state.day.businessDate)) return [];
  return [...(state.cash.fails.get(instrument)?.values() ?? [])].filter(
    ({ rolledTo }) => rolledTo <= through,
  );
}

function bookedIn(state: WithCash, body: DeliveriesDue, book: string): Delivery[] {
  const { instrument, through } = body;
  const { settlementDate } = known(readObligationBook(book), book);
  if (settlementDate > through) return [];
  const fails = new Map(
    [...(state.cash.fails.get(instrument)?.values() ?? [])]
      .filter((fail) => placeOfFail(fail)[0] === book)
      .map((fail) => [houseAccountOf(fail.participant), signedQuantity(fail)]),
  );
  const [takesTrades, takesFails] = [settlementDate, state.day.businessDate].map((day) =>
    isMeant(state, body, day),
  );
  return [...new Set([...holdersOfAsset(state, book, instrument), ...fails.keys()])].flatMap((account) => {
    const failed = fails.get(account) ?? 0;
    const traded = big(balanceOf(state.balances, book, account, instrument)).minus(failed);
    const quantity = decimal(big(takesTrades ? traded : 0).plus(takesFails ? failed : 0));
    return quantity === '0'
      ? []
      : { unit: `${book} ${account}`, account, quantity, place: [book, account] as const };
  });
}

/** Those booked for a later netting, and those instructed outside DVP. What fails in DVP is booked again. */
export function deliveriesIn(state: WithCash, body: DeliveriesDue): Delivery[] {
  const { instrument, through } = body;
  const booked = openBooks(state).flatMap((book) => bookedIn(state, body, book));
  const instructed = deliveriesOfIssue(state, instrument)
    .filter(
      ({ instruction }) => instruction.valueDate <= through && isMeant(state, body, firstDueOf(instruction)),
    )
    .map((open): Delivery => {
      const { id, participant, account = houseAccountOf(participant) } = open.instruction;
      return {
        unit: id,
        account,
        quantity: signedAmount(open.instruction),
        place: placeOf(open),
        instructed: open,
      };
    });
  return [...booked, ...instructed];
}

function refuseIfUnderWay({ cash }: WithCash, instrument: string): Rejection | undefined {
  const inDvp = [...cash.dvpDays.values()].some(({ cutOff, issues }) => !cutOff && issues.has(instrument));
  const pursued = [...cash.buyIns.values(), ...cash.slipOffers.values()].some(
    (each) => each.instrument === instrument,
  );
  if (!inDvp && !pursued) return undefined;
  const detail = inDvp
    ? `${instrument} is in a DVP settlement. What fails there can be settled in cash after the cut-off.`
    : `A buy-in or a delivery slip in ${instrument} is still open.`;
  return reject('settlement-under-way', 'SEC-82', detail, { instrument });
}

/** The deliveries, if all of them can be given new terms together. */
export function findDeliveries(state: WithCash, body: DeliveriesDue): Delivery[] | Rejection {
  const { instrument, through } = body;
  const underWay = refuseIfUnderWay(state, instrument);
  if (underWay) return underWay;
  const deliveries = deliveriesIn(state, body);
  if (deliveries.length === 0) {
    const detail = `No delivery of ${instrument} is due by ${through}.`;
    return reject('no-open-delivery', 'SEC-82', detail, { instrument, through });
  }
  const unmatched = decimal(sumOf(deliveries.map(({ quantity }) => quantity)));
  if (unmatched !== '0') {
    const detail = `Collections exceed deliveries by ${unmatched}. Pass on what has been delivered, or name a later day.`;
    return reject('deliveries-unmatched', 'SEC-82', detail, { instrument, unmatched });
  }
  return deliveries;
}
