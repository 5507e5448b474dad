import { big, decimal, type DomainEvent, is, negate, type Numeric, type Place } from '@seisan/kernel';
import { YEN } from '../books/chart';
import { nextBusinessDay } from '../day/business-days';
import { defineParameter } from '../parameters/parameter';
import { instruct } from '../settlement/events';
import { netPayment } from '../settlement/net-payment';
import { DIRECTIONS, type PaymentInstruction } from '../settlement/state';
import type { HouseState } from '../state';
import type { DefaultCase } from './state';

const defaultPaymentDeadlines = defineParameter({
  name: 'default-payment-deadlines',
  summary: "When a default's charges, refunds and recoveries are paid, on the next business day",
  rule: 'SEC-79',
  source: 'seisan',
  type: is.recordOf(DIRECTIONS, is.timeOfDay),
  initial: { pay: '11:00', receive: '14:45' },
});

/** `yen` is to receive, or if negative to pay. A round has at most one for each participant, or each account. */
export function paymentOf(
  state: HouseState,
  { defaulter, round }: DefaultCase,
  to: Pick<PaymentInstruction, 'participant' | 'account'>,
  yen: Numeric,
): PaymentInstruction {
  return {
    id: `DF-${defaulter}.${round}:${to.account ?? to.participant}`,
    kind: 'default',
    ...to,
    ...netPayment(state, yen, nextBusinessDay(state), defaultPaymentDeadlines),
  };
}

/** Pays a participant out of a book, or if `yen` is negative has it pay into one. */
export function payFrom(
  state: HouseState,
  found: DefaultCase,
  from: Place,
  participant: string,
  yen: Numeric,
): DomainEvent[] {
  if (big(yen).eq(0)) return [];
  return instruct(state, paymentOf(state, found, { participant }, yen), [
    [...from, YEN, negate(decimal(yen))],
  ]);
}
