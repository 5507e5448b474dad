import {
  add,
  compareText,
  type Decimal,
  decimal,
  type Decision,
  entryOf,
  type IsoDate,
  isRejection,
  known,
  negate,
  proRata,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { standsInTheWay } from '../../../house/corrections/correction';
import { paymentMade, securitiesMoved } from '../../../house/settlement/movements';
import {
  type Instruction,
  isPayment,
  type PaymentInstruction,
  quantityLeft,
  type SecuritiesInstruction,
  signedAmount,
} from '../../../house/settlement/state';
import { defineEvent, type WithCash } from '../define';
import { agesOfUnmet } from '../fails/ageing';
import { refuseUnlessWholeUnits } from '../issues';
import type { Quantities } from '../netting';
import type { DvpDay } from '../state';
import { dayOf, dayOfInstruction, dvpYen, issueOf, type OnDvpDay, partyOf } from './day';
import { capOf } from './release-cap';

interface Allotment extends OnDvpDay {
  readonly instrument: string;
  readonly deliverer: string;
  readonly quantity: number;
  /** Yen at the DVP price, by which the deliverer's cap rises. */
  readonly value: Decimal;
  readonly receivers: Quantities;
}

/** For an event's `evolve`. */
export function creditDeliverer(
  day: DvpDay,
  instrument: string,
  deliverer: string,
  quantity: number,
  value: Decimal,
): void {
  known(issueOf(day, instrument).claims.get(deliverer), deliverer).met += quantity;
  const party = partyOf(day, deliverer);
  party.cover = add(party.cover, value);
}

/** For an event's `evolve`. */
export function makeReady(day: DvpDay, instrument: string, receivers: Quantities): void {
  const { claims } = issueOf(day, instrument);
  for (const [receiver, allotted] of receivers) {
    known(claims.get(receiver), receiver).met += allotted;
    const { ready } = partyOf(day, receiver);
    ready.set(instrument, (ready.get(instrument) ?? 0) + allotted);
  }
}

export const DeliveryAllotted = defineEvent<Allotment>({
  type: 'DeliveryAllotted',
  summary: 'Delivered securities were allotted to a receiver.',
  audience: 'confidential',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve(state, allotment) {
    const { instrument, deliverer, quantity, value, receivers } = allotment;
    const day = dayOf(state, allotment);
    creditDeliverer(day, instrument, deliverer, quantity, value);
    makeReady(day, instrument, receivers);
  },
});

export const DvpPaymentCredited = defineEvent<OnDvpDay & { participant: string; amount: Decimal }>({
  type: 'DvpPaymentCredited',
  summary: "A payment was counted toward a participant's release cap.",
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve(state, payment) {
    const party = partyOf(dayOf(state, payment), payment.participant);
    party.paid = add(party.paid, payment.amount);
    party.cover = add(party.cover, payment.amount);
  },
});

/** In whole trading units, unless an odd lot is among them. */
function shareOut(quantity: number, claims: ReadonlyMap<string, number>, tradingUnit: number): Quantities {
  const unit = [quantity, ...claims.values()].every((each) => each % tradingUnit === 0) ? tradingUnit : 1;
  return Array.from(proRata(quantity / unit, claims), ([receiver, units]) => [
    receiver,
    units.toNumber() * unit,
  ]);
}

/** SEC-62(2) leaves it to the clearing house who waits: the oldest claims are served first, then pro rata. */
export function allot(state: WithCash, day: DvpDay, instrument: string, quantity: number): Quantities {
  const { claims, tradingUnit } = issueOf(day, instrument);
  const byAge = new Map<IsoDate, Map<string, number>>();
  for (const [receiver, claim] of claims) {
    if (claim.quantity < 0) continue;
    for (const aged of agesOfUnmet(state, day.date, instrument, receiver, claim)) {
      entryOf(byAge, aged.since, () => new Map<string, number>()).set(receiver, aged.quantity);
    }
  }

  const allotted = new Map<string, number>();
  let left = quantity;
  for (const [, equals] of [...byAge].sort(([a], [b]) => compareText(a, b))) {
    const wanted = [...equals.values()].reduce((total, each) => total + each, 0);
    const served = Math.min(left, wanted);
    for (const [receiver, share] of served === wanted ? equals : shareOut(served, equals, tradingUnit)) {
      if (share > 0) allotted.set(receiver, (allotted.get(receiver) ?? 0) + share);
    }
    left -= served;
  }
  return [...allotted];
}

interface Delivery {
  readonly day: DvpDay;
  readonly quantity: number;
  /** Yen at the DVP price. */
  readonly value: Decimal;
}

/** What a confirmation delivers, if it may. */
export function findDelivery(
  day: DvpDay | undefined,
  instruction: SecuritiesInstruction,
  part?: number,
): Delivery | Rejection {
  const { id, instrument } = instruction;
  if (!day || instruction.direction === 'collect') {
    const detail = `${id} settles by itself, as deliveries come in and the participant's cap allows.`;
    return reject('released-under-the-cap', 'SEC-53', detail, { instruction: id });
  }
  const issue = issueOf(day, instrument);
  const quantity = part ?? quantityLeft(instruction);
  const isTheRest = quantity === quantityLeft(instruction);
  const refusal = isTheRest ? undefined : refuseUnlessWholeUnits({ instrument, ...issue }, quantity);
  return refusal ?? { day, quantity, value: dvpYen(issue, quantity) };
}

function confirmDelivery(
  state: WithCash,
  dvpDay: DvpDay | undefined,
  instruction: SecuritiesInstruction,
  part?: number,
  reference?: string,
): Decision {
  const delivery = findDelivery(dvpDay, instruction, part);
  if (isRejection(delivery)) return delivery;
  const { day, quantity, value } = delivery;
  const { participant: deliverer, instrument } = instruction;
  const receivers = allot(state, day, instrument, quantity);
  return [
    securitiesMoved(state, instruction, quantity, reference),
    DeliveryAllotted({ date: day.date, instrument, deliverer, quantity, value, receivers }),
  ];
}

function confirmPayment(
  day: DvpDay | undefined,
  instruction: PaymentInstruction,
  reference?: string,
): Decision {
  const { id, participant, direction } = instruction;
  const made = paymentMade(instruction, reference);
  if (!day) return [made];
  if (direction === 'pay') {
    return [
      made,
      DvpPaymentCredited({ date: day.date, participant, amount: negate(signedAmount(instruction)) }),
    ];
  }
  if (day.cutOff) return [made];
  const detail = `The amount of ${id} is not final until the deadline for deliveries has passed.`;
  return reject('amount-not-final', 'SEC-50', detail, { instruction: id });
}

/** A delivery or a payment that comes in. What it allows to go out is left to `releaseOnConfirmation`. */
export function confirmDvp(
  state: WithCash,
  instruction: Instruction,
  part?: number,
  reference?: string,
): Decision {
  const day = dayOfInstruction(state, instruction.id);
  return isPayment(instruction)
    ? confirmPayment(day, instruction, reference)
    : confirmDelivery(state, day, instruction, part, reference);
}

/** SEC-53: a payment that never came leaves the cap, unless securities have been released on the strength of it. */
export function reverseDvp(state: WithCash, instruction: Instruction): Decision | undefined {
  const day = instruction.kind === 'dvp' ? dayOfInstruction(state, instruction.id) : undefined;
  if (!day || instruction.direction !== 'pay') return undefined;
  const { id, participant } = instruction;
  const amount = signedAmount(instruction);
  const beyond = capOf(state, day, participant).plus(amount).neg();
  const obstacles = beyond.gt(0)
    ? [`¥${decimal(beyond)} of securities have been released to ${participant} against it`]
    : [];
  return (
    standsInTheWay(`The confirmation of ${id} cannot be reversed`, obstacles) ?? [
      DvpPaymentCredited({ date: day.date, participant, amount }),
    ]
  );
}
