import { big, type Decimal, decimal, type DomainEvent, Field, is, isRejection, move } from '@seisan/kernel';
import { TRANSIT } from '../../../house/books/chart';
import { planFor } from '../../../house/define';
import { allParticipants, declare } from '../../../house/emergencies/declaration';
import { marketValue } from '../../../house/securities/terms';
import { accrue } from '../../../house/settlement/accruals';
import { reduceBy } from '../../../house/settlement/events';
import { serviceOfDelivery } from '../../../house/settlement/origins';
import { quantityLeft } from '../../../house/settlement/state';
import { defineCommand, defineEvent, type Stage, type WithCash } from '../define';
import { FailEnded } from '../fails/events';
import { DeliveriesDue, deliveriesIn, type Delivery, failsDueBy, findDeliveries } from './deliveries';

class SettleInCash extends DeliveriesDue {
  @Field(is.unsignedDecimal, "Yen for one, or for 100 of a bond's face value with its accrued interest.")
  price!: Decimal;
}

/** `quantity` and `amount` are positive for one who was to collect, and is paid instead. */
export const DeliverySettledInCash = defineEvent<{
  account: string;
  instrument: string;
  quantity: Decimal;
  price: Decimal;
  amount: Decimal;
}>({
  type: 'DeliverySettledInCash',
  summary: 'An emergency replaced a delivery with a payment.',
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
  evolve: ({ cash, day }, { instrument }) => void cash.newTermsOn.set(instrument, day.businessDate),
});

function payInstead(state: WithCash, { instrument, price }: SettleInCash, delivery: Delivery): DomainEvent[] {
  const { account, quantity, place, instructed } = delivery;
  const security = state.securities.get(instrument);
  const amount = decimal(security ? marketValue(security, price, quantity) : big(price).times(quantity));
  const cancelled = move(quantity, instrument, place, TRANSIT);
  const service = instructed ? serviceOfDelivery(state, instructed.instruction) : 'cash';
  const paid = accrue(account, service, amount, TRANSIT);
  const settled = { account, instrument, quantity, price, amount };
  return instructed
    ? [
        reduceBy(instructed, quantityLeft(instructed.instruction), cancelled),
        DeliverySettledInCash(settled, paid),
      ]
    : [DeliverySettledInCash(settled, [...cancelled, ...paid])];
}

const replaceDeliveries: Stage<SettleInCash> = {
  name: 'replace-deliveries-with-cash',
  plan: (state, _context, body) =>
    planFor(
      deliveriesIn(state, body),
      ({ unit }) => unit,
      (delivery) => payInstead(state, body, delivery),
    ),
};

const endFails: Stage<SettleInCash> = {
  name: 'end-fails-settled-in-cash',
  plan: (state, _context, body) =>
    planFor(
      failsDueBy(state, body),
      ({ participant }) => participant,
      ({ instrument, participant }) => [FailEnded({ instrument, participant })],
    ),
};

/** The purchase money stays due as it was, so each side ends with the difference from the price that is set. */
export const settleInCash = defineCommand({
  name: 'settle-in-cash',
  summary: "In an emergency, cancel an issue's deliveries and have their value paid in cash (SEC-82)",
  body: SettleInCash,
  decide(state, body, context) {
    const { instrument, through, price } = body;
    const deliveries = findDeliveries(state, body);
    if (isRejection(deliveries)) return deliveries;
    const text = `Deliveries of ${instrument} due by ${through} are settled in cash at ${price}.`;
    return declare(context, 'new-terms', body, allParticipants(state), text);
  },
  stages: [replaceDeliveries, endFails],
});
