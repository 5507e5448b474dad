import {
  type Decimal,
  type DomainEvent,
  isRejection,
  type Posting,
  type Rejection,
  type Subject,
} from '@seisan/kernel';
import { BOOKS } from '../../../house/books/chart';
import { checkConfirmation, type ConfirmSettlement } from '../../../house/settlement/confirm-settlement';
import { findInstruction } from '../../../house/settlement/open-instructions';
import { leaveToMove } from '../../../house/settlement/register';
import { depositoryFor, quantityLeft, type SecuritiesInstruction } from '../../../house/settlement/state';
import { defineEvent, type WithCash } from '../define';
import type { Quantities } from '../netting';
import { allot, creditDeliverer, findDelivery, makeReady } from './confirmations';
import { dayOf, dayOfInstruction, type OnDvpDay } from './day';

/** `left` is still to be delivered, and `value` is the yen at the DVP price by which the deliverer's cap rises. */
type DeliveryRow = readonly [
  instruction: string,
  participant: string,
  moved: number,
  left: number,
  value: Decimal,
  reference?: string,
];

interface Deliveries extends OnDvpDay {
  readonly instrument: string;
  /** Each is `[instruction, participant, moved, left, value]`, and may end with its reference. */
  readonly deliveries: readonly DeliveryRow[];
  /** What they come to for each receiver. No participant is shown it. */
  readonly receivers: Quantities;
}

export const DvpDeliveriesMade = defineEvent<Deliveries>({
  type: 'DvpDeliveriesMade',
  summary: 'DVP deliveries of one issue were confirmed together, and allotted to its receivers.',
  subjects: ({ instrument, deliveries }) => [
    `instrument:${instrument}`,
    ...deliveries.map(([id]): Subject => `instruction:${id}`),
  ],
  redact: ({ date, instrument, deliveries }, owns) => ({
    date,
    instrument,
    deliveries: deliveries.filter(([, participant]) => owns(participant)),
  }),
  evolve(state, made) {
    const day = dayOf(state, made);
    for (const [id, participant, moved, left, value] of made.deliveries) {
      leaveToMove(state, id, left);
      creditDeliverer(day, made.instrument, participant, moved, value);
    }
    makeReady(day, made.instrument, made.receivers);
  },
});

const DVP_SECURITIES_ID = /^(DVP-\d{8})-[^:]+(:.+)$/;

/** The same for all of a day's DVP instructions in one issue, and nothing for any other id. */
export function dvpIssueNamedIn(id: string): string | undefined {
  const [, day, issue = ''] = DVP_SECURITIES_ID.exec(id) ?? [];
  return day && day + issue;
}

export interface Confirmed {
  readonly events: readonly DomainEvent[];
  /** One place for each confirmation, which is empty if it was accepted. */
  readonly refusals: readonly (Rejection | undefined)[];
}

/** Each is of another instruction, in the one issue and day. They arrive together, so they are allotted as one. */
export function confirmDeliveries(state: WithCash, confirmations: readonly ConfirmSettlement[]): Confirmed {
  const day = dayOfInstruction(state, confirmations[0]?.instruction ?? '');
  const deliveries: DeliveryRow[] = [];
  const postings: Posting[] = [];
  let [instrument, total] = ['', 0];
  const refusals = confirmations.map((confirmation) => {
    const open = findInstruction(state, confirmation.instruction);
    if (isRejection(open)) return open;
    const presented = checkConfirmation(state, open, confirmation);
    if (isRejection(presented)) return presented;
    const instruction = open.instruction as SecuritiesInstruction;
    const delivery = findDelivery(day, instruction, confirmation.quantity);
    if (isRejection(delivery)) return delivery;

    const { id, participant } = instruction;
    const { quantity, value } = delivery;
    const row = [id, participant, quantity, quantityLeft(instruction) - quantity, value] as const;
    deliveries.push(confirmation.reference === undefined ? row : [...row, confirmation.reference]);
    ({ instrument } = instruction);
    postings.push([BOOKS.due, participant, instrument, String(quantity)]);
    total += quantity;
    return undefined;
  });
  if (!day || total === 0) return { events: [], refusals };
  postings.push([...depositoryFor('dvp'), instrument, String(-total)]);
  const receivers = allot(state, day, instrument, total);
  return {
    events: [DvpDeliveriesMade({ date: day.date, instrument, deliveries, receivers }, postings)],
    refusals,
  };
}
