import {
  type Caller,
  compareText,
  type DomainEvent,
  Field,
  is,
  isRejection,
  known,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { planFor } from '../../../house/define';
import { notify } from '../../../house/notices';
import { securityQuantity } from '../../../house/securities/terms';
import { findInstruction, isOpenSecurities } from '../../../house/settlement/open-instructions';
import {
  instructionId,
  type OpenInstruction,
  quantityLeft,
  type SecuritiesInstruction,
} from '../../../house/settlement/state';
import { collectionsFacing } from '../../../house/settlement/waiting';
import { defineCommand, type Stage, type WithCash } from '../define';
import { routeOf } from '../issues';
import { SlipOffered, SlipOfferEnded } from './slip-events';

class OfferDeliverySlip {
  @Field(instructionId, 'A non-DVP or same-day `deliver` instruction.')
  instruction!: string;

  @Optional(securityQuantity, 'All that is left to deliver unless given.')
  quantity?: number;

  @Field(is.text(500), 'Why the securities cannot be delivered in time.')
  reason!: string;
}

function findDeliveryForSlip(
  state: WithCash,
  open: OpenInstruction,
  caller: Caller,
): SecuritiesInstruction | Rejection {
  const { id, kind, direction } = open.instruction;
  const isEligible = direction === 'deliver' && (kind === 'non-dvp' || kind === 'same-day');
  if (!isEligible || !isOpenSecurities(open) || open.instruction.slip !== undefined) {
    const detail = `A slip can stand for a non-DVP delivery only, and not for a buy-in sale or another slip. ${id} is not one.`;
    return reject('slip-not-allowed', 'SEC-64', detail, { instruction: id });
  }
  // An issue that settles by DVP is delivered outside it only when it was traded when-issued.
  const security = known(state.securities.get(open.instruction.instrument), 'a security');
  if (kind === 'non-dvp' && routeOf(security) === 'dvp' && caller.role === 'participant') {
    const detail =
      'A slip for a when-issued delivery needs the leave of the clearing house, which offers it itself.';
    return reject('slip-needs-approval', 'SEC-64', detail, { instruction: id });
  }
  return open.instruction;
}

/** What is left of an instruction that no slip has been offered for. */
function unoffered({ cash }: WithCash, instruction: SecuritiesInstruction): number {
  const offers = [...cash.slipOffers.values()].filter(({ delivery, collection }) =>
    [delivery, collection].includes(instruction.id),
  );
  return Math.max(quantityLeft(instruction) - offers.reduce((total, offer) => total + offer.quantity, 0), 0);
}

/** SEC-64(1) leaves the choice to the clearing house: whoever has the most left to collect. */
function receiversInTurn(state: WithCash, delivery: SecuritiesInstruction): SecuritiesInstruction[] {
  return collectionsFacing(state, delivery)
    .filter(({ status, instruction }) => status !== 'withheld' && instruction.slip === undefined)
    .map(({ instruction }) => instruction)
    .sort((a, b) => quantityLeft(b) - quantityLeft(a) || compareText(a.id, b.id));
}

export const offerDeliverySlip = defineCommand({
  name: 'offer-delivery-slip',
  summary: 'Ask to settle a non-DVP delivery with a slip, which its receiver must accept (SEC-64)',
  body: OfferDeliverySlip,
  roles: ['participant'],
  actsFor: ({ instruction }, state) =>
    state.settlement.instructions.get(instruction)?.instruction.participant,
  decide(state, body, { caller, position }) {
    const open = findInstruction(state, body.instruction);
    if (isRejection(open)) return open;
    const delivery = findDeliveryForSlip(state, open, caller);
    if (isRejection(delivery)) return delivery;
    const available = unoffered(state, delivery);
    const { quantity = quantityLeft(delivery), reason } = body;
    if (quantity > available) {
      const detail = `${delivery.id} has ${available} left that no slip has been offered for.`;
      return reject('more-than-instructed', 'SEC-64', detail, { quantity, left: available });
    }

    const { instrument, participant: deliverer } = delivery;
    const events: DomainEvent[] = [];
    let left = quantity;
    for (const collection of receiversInTurn(state, delivery)) {
      const share = Math.min(left, unoffered(state, collection));
      if (share === 0) continue;
      const id = `SLIP-${position + events.length}`;
      const sides = {
        deliverer,
        receiver: collection.participant,
        delivery: delivery.id,
        collection: collection.id,
      };
      const text = `You are asked to accept a delivery slip for ${share} of ${instrument}.`;
      events.push(
        SlipOffered({ id, instrument, quantity: share, ...sides, reason }),
        ...notify([sides.receiver], { kind: 'slip-offered', rule: 'SEC-64', text, figures: { slip: id } }),
      );
      left -= share;
    }
    if (left === 0) return events;
    const detail = `Receivers can be asked to accept slips for ${quantity - left} of ${instrument}, not ${quantity}.`;
    return reject('nobody-to-take-slip', 'SEC-64', detail, { quantity, available: quantity - left });
  },
});

export const lapseSlipOffers: Stage = {
  name: 'lapse-slip-offers',
  plan: ({ cash }) =>
    planFor(
      cash.slipOffers.values(),
      ({ id }) => id,
      (offer) => [SlipOfferEnded({ ...offer, outcome: 'lapsed' })],
    ),
};
