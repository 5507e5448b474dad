import {
  type Decimal,
  type Decision,
  type DomainEvent,
  is,
  type IsoDate,
  negate,
  type Posting,
  reject,
  type TimeOfDay,
  type TokyoTime,
} from '@seisan/kernel';
import { TRANSIT } from '../books/chart';
import { deadlineOn } from '../day/late-close';
import { participantOf } from '../membership/members';
import { defineParameter } from '../parameters/parameter';
import type { Service } from '../services';
import type { HouseState } from '../state';
import { instruct } from './events';
import { paymentMade, refuseUnlessInHand, securitiesMoved } from './movements';
import { openPayment, openSecurities } from './open-instructions';
import { allOf } from './origins';
import { assetOf, type Instruction, quantityLeft, signedAmount } from './state';
import { timeForReceivers } from './waiting';

export const jgbDeadlines = defineParameter({
  name: 'jgb-deadlines',
  summary: 'When a seller of JGBs must deliver them, and a buyer pay for them',
  rule: 'SEC-72',
  source: 'rulebook',
  type: is.recordOf(['deliver', 'pay'], is.timeOfDay),
  initial: { deliver: '13:30', pay: '14:00' },
});

/** One account's side of a delivery against payment, facing the clearing house. */
export interface GrossDelivery {
  /** Unique for good. The securities instruction takes it, and the payment takes it with `:cash` added. */
  readonly id: string;
  readonly account: string;
  readonly side: 'buy' | 'sell';
  /** Any asset that is delivered: a registered security, or a warehouse receipt. */
  readonly instrument: string;
  readonly quantity: number;
  /** Whole yen, with any accrued interest or tax. */
  readonly amount: Decimal;
  readonly valueDate: IsoDate;
  /** Both legs of a sale are due at `deliver`, and both legs of a purchase at `pay`. */
  readonly deadlines: { readonly deliver: TimeOfDay; readonly pay: TimeOfDay };
  readonly tradeId?: string;
  /** `cash` unless given. */
  readonly service?: Service;
}

export function paymentIdFor(id: string): string {
  return `${id}:cash`;
}

export function fromTransit(instruction: Instruction): Posting[] {
  return [[...TRANSIT, assetOf(instruction), negate(signedAmount(instruction))]];
}

export function grossLegs(state: HouseState, delivery: GrossDelivery): Instruction[] {
  const { id, account, instrument, quantity, amount, valueDate, deadlines, tradeId } = delivery;
  const sells = delivery.side === 'sell';
  const terms = {
    kind: 'gross',
    participant: participantOf(state, account).id,
    account,
    valueDate,
    deadline: deadlineOn(state, valueDate, sells ? deadlines.deliver : deadlines.pay),
  } as const;
  const against = paymentIdFor(id);
  return [
    { id, ...terms, against, direction: sells ? 'deliver' : 'collect', instrument, quantity, tradeId },
    { id: against, ...terms, against: id, direction: sells ? 'receive' : 'pay', amount },
  ];
}

/**
 * Instructs both legs against the clearing house's `transit`, so a side can be a unit of a stage. By the close,
 * the purchases instructed must equal the sales, in each asset and in yen.
 */
export function instructGrossDelivery(state: HouseState, delivery: GrossDelivery): DomainEvent[] {
  return grossLegs(state, delivery).flatMap((leg) =>
    instruct(state, leg, fromTransit(leg), allOf(leg, delivery.service)),
  );
}

/** SEC-72: naming either leg settles both, except one that is withheld from a defaulter. */
export function settleGross(
  state: HouseState,
  named: Instruction,
  now: TokyoTime,
  reference?: string,
): Decision {
  const { id, against, valueDate } = named;
  if (valueDate > state.day.businessDate) {
    return reject('before-value-date', 'SEC-72', `${id} settles on ${valueDate}.`, {
      instruction: id,
      valueDate,
    });
  }
  const securities = openSecurities(state, id) ?? openSecurities(state, against);
  const payment = openPayment(state, id) ?? openPayment(state, against);
  const events: DomainEvent[] = [];
  if (securities && securities.status !== 'withheld') {
    const quantity = quantityLeft(securities.instruction);
    const refusal = refuseUnlessInHand(state, securities.instruction, quantity);
    if (refusal) return refusal;
    events.push(
      securitiesMoved(state, securities.instruction, quantity, reference),
      ...timeForReceivers(state, securities.instruction, quantity, now),
    );
  }
  if (payment && payment.status !== 'withheld') events.push(paymentMade(payment.instruction, reference));
  return events;
}
