import {
  type DomainEvent,
  Field,
  is,
  type IsoDate,
  isRejection,
  known,
  move,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { Judgement, recordId } from '../../../fields';
import { TRANSIT } from '../../../house/books/chart';
import { businessDaysAfter, isOpenOn } from '../../../house/day/business-days';
import { instruct, InstructionRevised, reduceBy } from '../../../house/settlement/events';
import { fromTransit } from '../../../house/settlement/gross-delivery';
import { onDay, withTimeAgain } from '../../../house/settlement/moving';
import { type OpenSecurities, openSecurities } from '../../../house/settlement/open-instructions';
import {
  placeOf,
  quantityLeft,
  type SecuritiesInstruction,
  signedAmount,
} from '../../../house/settlement/state';
import { deadlineFor } from '../deadlines';
import { defineCommand, type WithCash } from '../define';
import { dueBeforeRecordDates } from '../issue-calendar';
import { accountBehind } from '../netted-accounts';
import type { SlipOffer } from '../state';
import { SlipExtended, SlipIssued, SlipOfferEnded } from './slip-events';

/** SEC-64(3): the 5th day, counting the day of issue. */
const DAYS_TO_REDEEM = 4;

class SlipReference {
  @Field(recordId, 'An id from /v1/delivery-slips.')
  slip!: string;
}

class AcceptDeliverySlip extends SlipReference {
  @Optional(is.flag, 'Consents to wait until the 5th day even if a record date or the like comes first.')
  waiveRecordDate?: boolean;
}

const receiverOf = ({ slip }: SlipReference, { cash }: WithCash): string | undefined =>
  cash.slipOffers.get(slip)?.receiver;

function findOffer({ cash }: WithCash, slip: string): SlipOffer | Rejection {
  return (
    cash.slipOffers.get(slip) ?? reject('no-open-slip', 'SEC-64', `No slip ${slip} is on offer.`, { slip })
  );
}

function dueOn(
  state: WithCash,
  instruction: SecuritiesInstruction,
  valueDate: IsoDate,
): SecuritiesInstruction {
  return {
    ...onDay(instruction, valueDate),
    deadline: deadlineFor(state, 'non-dvp', instruction.direction, valueDate),
  };
}

/** The slip settles its part of the instruction, and the loan that it stands for is instructed in its place. */
function replaceWithSlip(
  state: WithCash,
  open: OpenSecurities,
  { id: slip, quantity }: SlipOffer,
  dueDate: IsoDate,
): DomainEvent[] {
  const { settledQuantity, ...terms } = open.instruction;
  const account = accountBehind(state, open.instruction, quantity);
  const loan = dueOn(state, { ...terms, account, id: `${slip}:${terms.direction}`, quantity, slip }, dueDate);
  return [
    reduceBy(open, quantity, move(signedAmount(loan), loan.instrument, placeOf(open), TRANSIT)),
    ...instruct(state, loan, fromTransit(loan)),
  ];
}

export const acceptDeliverySlip = defineCommand({
  name: 'accept-delivery-slip',
  summary: 'Consent to a slip in place of securities, which then fall due by the 5th day (SEC-64)',
  body: AcceptDeliverySlip,
  roles: ['participant'],
  actsFor: receiverOf,
  decide(state, { slip, waiveRecordDate }: AcceptDeliverySlip) {
    const offer = findOffer(state, slip);
    if (isRejection(offer)) return offer;
    const legs = [offer.delivery, offer.collection]
      .flatMap((id) => openSecurities(state, id) ?? [])
      .filter(
        ({ status, instruction }) => status !== 'withheld' && quantityLeft(instruction) >= offer.quantity,
      );
    if (legs.length < 2) {
      return reject('slip-not-needed', 'SEC-64', `What ${slip} was offered for is no longer open.`, { slip });
    }
    const security = known(state.securities.get(offer.instrument), offer.instrument);
    const fifthDay = businessDaysAfter(state, state.day.businessDate, DAYS_TO_REDEEM);
    const dueDate = waiveRecordDate ? fifthDay : dueBeforeRecordDates(state, security, fifthDay, 'slip');
    return [
      SlipIssued({ ...offer, dueDate }),
      ...legs.flatMap((leg) => replaceWithSlip(state, leg, offer, dueDate)),
    ];
  },
});

export const declineDeliverySlip = defineCommand({
  name: 'decline-delivery-slip',
  summary: 'Refuse a slip, so that the securities stay due',
  body: SlipReference,
  roles: ['participant'],
  actsFor: receiverOf,
  decide(state, { slip }) {
    const offer = findOffer(state, slip);
    return isRejection(offer) ? offer : [SlipOfferEnded({ ...offer, outcome: 'declined' })];
  },
});

class ExtendDeliverySlip extends Judgement {
  @Field(recordId, 'An id from /v1/delivery-slips.')
  slip!: string;

  @Field(is.date, 'A later business day, to which the receiver has agreed.')
  dueDate!: IsoDate;
}

export const extendDeliverySlip = defineCommand({
  name: 'extend-delivery-slip',
  summary: "Give a slip a later due date, with its receiver's consent (SEC-64(4))",
  body: ExtendDeliverySlip,
  decide(state, { slip, dueDate, reason, reference }) {
    const [delivery, collection] = ['deliver', 'collect'].map((leg) =>
      openSecurities(state, `${slip}:${leg}`),
    );
    if (!delivery || !collection)
      return reject('no-open-slip', 'SEC-64', `No slip ${slip} is outstanding.`, { slip });
    const { valueDate, participant: deliverer } = delivery.instruction;
    if (dueDate <= valueDate || dueDate < state.day.businessDate || !isOpenOn(state, dueDate)) {
      const detail = `${slip} is due on ${valueDate}, and can be extended to a later business day that has not passed.`;
      return reject('not-a-settlement-day', 'SEC-64', detail, { dueDate, valueDate });
    }
    return [
      SlipExtended({
        id: slip,
        deliverer,
        receiver: collection.instruction.participant,
        dueDate,
        reason,
        reference,
      }),
      ...[delivery, collection].map(({ instruction, status }) =>
        InstructionRevised({
          ...dueOn(state, instruction, dueDate),
          dayNamed: true,
          status: withTimeAgain(status),
        }),
      ),
    ];
  },
});
