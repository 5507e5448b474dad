import {
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  type Place,
  reject,
  type Rejection,
  sumOf,
} from '@seisan/kernel';
import { instrumentId, Judgement } from '../../../fields';
import { ownersIn } from '../../../house/books/balances';
import { YEN } from '../../../house/books/chart';
import { houseAccountOf } from '../../../house/membership/members';
import { isOpenSecurities, type OpenSecurities } from '../../../house/settlement/open-instructions';
import { placeOf, signedAmount } from '../../../house/settlement/state';
import type { WithCash } from '../define';
import { openBooks, readObligationBook } from '../obligations';

export class DeliveriesDue extends Judgement {
  @Field(
    is.where(instrumentId, 'a security or a commodity', (asset) => asset !== YEN),
    'What cannot be delivered.',
  )
  instrument!: string;

  @Field(is.date, 'The new terms are for deliveries due on or before this day.')
  through!: IsoDate;
}

export interface Delivery {
  readonly unit: string;
  readonly account: string;
  /** Positive: to collect. */
  readonly quantity: Decimal;
  readonly place: Place;
  readonly instructed?: OpenSecurities;
}

/** Those booked for a later netting, and those instructed outside DVP. What fails in DVP is booked again. */
export function deliveriesIn(state: WithCash, { instrument, through }: DeliveriesDue): Delivery[] {
  const booked = openBooks(state)
    .filter((book) => (readObligationBook(book)?.settlementDate ?? through) <= through)
    .flatMap((book) =>
      [...ownersIn(state.balances, book)].flatMap(([account, holdings]): Delivery[] => {
        const quantity = holdings.get(instrument);
        return quantity ? [{ unit: `${book} ${account}`, account, quantity, place: [book, account] }] : [];
      }),
    );
  const instructed = [...state.settlement.instructions.values()]
    .filter(isOpenSecurities)
    .filter(
      ({ instruction: each }) =>
        each.instrument === instrument && each.kind !== 'dvp' && each.valueDate <= through,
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
